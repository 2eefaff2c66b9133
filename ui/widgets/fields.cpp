#include "ui/widgets/fields.h"

#include "model/text.h"
#include "platform/files.h"

#include <QFileInfo>

namespace muster::ui {

Bytes readChosenFile(const QString& path, std::size_t largest)
{
    // A path that is still being typed may name a device or a pipe, which would never end.
    if (!QFileInfo(path).isFile()) {
        fail(ErrorCode::File, FileField::tr("There is no file %1.").arg(path),
             FileField::tr("Check the path, or browse for it."));
    }
    return platform::readFile(path, largest);
}

FileField::FileField(Worker& worker, const QString& purpose, const QString& fileFilter)
    : PathField("file", purpose, fileFilter)
{
    connect(edit(), &QLineEdit::textChanged, this, [this, &worker] {
        m_file.reset();
        emit changed();
        const auto read = [asked = path()] {
            constexpr std::size_t largestFile = 1U << 20U;
            return api::PrivateFile(tr("the file"), readChosenFile(asked, largestFile));
        };
        worker.run(this, read, [this, asked = path()](const Outcome<api::PrivateFile>& file) {
            if (asked == path() && !asked.isEmpty()) {
                m_file = file;
                emit changed();
            }
        });
    });
}

} // namespace muster::ui
