#include "ui/dialogs/file_field.h"

#include "model/text.h"
#include "platform/files.h"

#include <QFileInfo>

namespace muster::ui {

FileField::FileField(Worker& worker, const QString& purpose, const QString& fileFilter)
    : PathField("file", purpose, fileFilter)
{
    connect(edit(), &QLineEdit::textChanged, this, [this, &worker] {
        m_file.reset();
        emit changed();
        const auto read = [asked = path()] {
            constexpr std::size_t largestFile = 1U << 20U;
            // A path that is still being typed may name a device or a pipe, which would never end.
            if (!QFileInfo(asked).isFile()) {
                fail(ErrorCode::File, tr("There is no file %1.").arg(asked));
            }
            return api::PrivateFile(tr("the file"), platform::readFile(asked, largestFile));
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
