#include "app/musterctl/typesetter.h"

#include "api/json.h"

#include <QCoreApplication>
#include <QJsonDocument>
#include <QProcess>
#include <QStandardPaths>

namespace muster::app {

QByteArray typesetApart(const reports::Document& document)
{
    // Beside this program where it was built, and out of the way where it is installed.
    const QString here = QCoreApplication::applicationDirPath();
    const QString program =
        QStandardPaths::findExecutable("muster-typeset", {here, here + "/" MUSTER_PRIVATE_PROGRAMS});
    if (program.isEmpty()) {
        fail(ErrorCode::NotFound, "The program muster-typeset, which makes PDFs, is missing.",
             "Install Muster again, or ask for CSV or JSON.");
    }
    QProcess process;
    process.start(program, QStringList());
    process.write(QJsonDocument(api::toJson(document).toObject()).toJson(QJsonDocument::Compact));
    process.closeWriteChannel();
    if (!process.waitForFinished(-1) || process.exitStatus() != QProcess::NormalExit || process.exitCode() != 0) {
        const QString said = QString::fromUtf8(process.readAllStandardError()).trimmed();
        fail(ErrorCode::File, "Cannot make the PDF. " + (said.isEmpty() ? process.errorString() + u'.' : said));
    }
    return process.readAllStandardOutput();
}

} // namespace muster::app
