#pragma once

#include "platform/files.h"

#include <QStringList>

namespace muster::app {

/// The folder of a training site, for one process at a time. It is marked as such before anything else goes in, and as
/// complete after everything has, so that only our own files are ever deleted and a half-made site is never used.
class TrainingFolder {
public:
    /// Takes a folder that is new, empty or marked. Throws `AlreadyExists`, `SiteInUse` or `File`.
    explicit TrainingFolder(const QString& path);

    QString site() const { return m_path + "/site"; }
    QString radios() const { return m_path + "/radios"; }
    QString neighbour() const { return m_path + "/neighbour"; }
    QString neighboursRadios() const { return m_path + "/neighbours-radios"; }

    bool isComplete() const;
    void markComplete() const;
    /// Deletes both sites and their radios.
    void clear() const;

private:
    QString completionMark() const { return m_path + "/complete"; }
    /// The mark comes first, so that it is the first to be deleted.
    QStringList parts() const { return {completionMark(), site(), radios(), neighbour(), neighboursRadios()}; }

    QString m_path;
    platform::FileLock m_lock;
};

} // namespace muster::app
