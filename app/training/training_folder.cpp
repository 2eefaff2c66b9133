#include "app/training/training_folder.h"

#include "model/text.h"

#include <QDir>

namespace muster::app {
namespace {

platform::FileLock claimFolder(const QString& path)
{
    const QString mark = path + "/muster-training-site";
    platform::makePrivateFolder(path);
    if (!QFileInfo::exists(mark) &&
        !QDir(path).isEmpty(QDir::AllEntries | QDir::Hidden | QDir::System | QDir::NoDotAndDotDot)) {
        fail(ErrorCode::AlreadyExists, QString("%1 holds something other than a training site.").arg(path),
             "Move that away, or choose another folder.");
    }
    std::optional<platform::FileLock> lock = platform::FileLock::tryToTake(mark);
    if (!lock) {
        fail(ErrorCode::SiteInUse, QString("The training site in %1 is open already.").arg(path),
             "Use the console that has it, or close that first.");
    }
    return std::move(*lock);
}

void deleteEntry(const QString& path)
{
    const QFileInfo entry(path);
    const bool gone = entry.isDir() && !entry.isSymLink() ? QDir(path).removeRecursively()
                                                          : QFile::remove(path) || !QFileInfo::exists(path);
    if (!gone) {
        fail(ErrorCode::File, QString("Cannot delete %1.").arg(path), "Check its permissions.");
    }
}

} // namespace

TrainingFolder::TrainingFolder(const QString& path) : m_path(path), m_lock(claimFolder(path)) {}

bool TrainingFolder::isComplete() const
{
    return std::ranges::all_of(parts(), [](const QString& part) { return QFileInfo::exists(part); });
}

void TrainingFolder::markComplete() const
{
    platform::replacePrivateFile(completionMark(), {});
}

void TrainingFolder::clear() const
{
    std::ranges::for_each(parts(), deleteEntry);
}

} // namespace muster::app
