#include "reports/report.h"

#include "model/text.h"
#include "platform/files.h"

#include <QFileInfo>

namespace muster::reports {

std::optional<Format> formatOf(const QString& path)
{
    for (const Format format : {Format::Pdf, Format::Csv, Format::Json}) {
        if (path.endsWith(u'.' + nameOf(format), Qt::CaseInsensitive)) {
            return format;
        }
    }
    return std::nullopt;
}

bool checkDestination(const QString& path)
{
    const QFileInfo file(path);
    if (file.fileName().isEmpty() || (file.exists() && !file.isFile())) {
        fail(ErrorCode::File, QString("Cannot save a report as %1, which is not a file.").arg(quoted(path)),
             "Give the name of one.");
    }
    platform::requireWritableFolder(file.absolutePath());
    return file.exists();
}

void save(const QString& path, const QByteArray& content)
{
    platform::replacePrivateFile(path, asBytes(std::string_view(content.constData(), content.size())));
}

} // namespace muster::reports
