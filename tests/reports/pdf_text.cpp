#include "tests/reports/pdf_text.h"

#include "model/text.h"

#include <QProcess>
#include <QRegularExpression>

namespace muster::tests {
namespace {

QString readPdf(const QByteArray& pdf, const QString& mode)
{
    QProcess poppler;
    poppler.start("pdftotext", {mode, "-enc", "UTF-8", "-", "-"});
    poppler.write(pdf);
    poppler.closeWriteChannel();
    if (!poppler.waitForFinished(-1) || poppler.exitCode() != 0) {
        fail(ErrorCode::Malformed, "pdftotext could not read the PDF. " + poppler.readAllStandardError());
    }
    return QString::fromUtf8(poppler.readAllStandardOutput());
}

} // namespace

QStringList pagesOf(const QByteArray& pdf)
{
    static const QRegularExpression spaces("[ \\t]+");
    return readPdf(pdf, "-layout").replace(spaces, " ").split(u'\f', Qt::SkipEmptyParts);
}

QString squeezedTextOf(const QByteArray& pdf)
{
    return readPdf(pdf, "-raw").simplified().remove(u' ');
}

} // namespace muster::tests
