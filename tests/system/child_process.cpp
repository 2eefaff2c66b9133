#include "tests/system/child_process.h"

#include "platform/files.h"
#include "transport/addresses.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

#include <linux/capability.h>
#include <sys/prctl.h>
#include <sys/resource.h>

#include <csignal>

namespace muster::tests {
namespace {

// A sanitizer takes terabytes of addresses, and several times as long.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
constexpr bool isSanitized = true;
#else
constexpr bool isSanitized = false;
#endif

void cap(int resource, rlim_t most)
{
    if (const rlimit limit{most, most}; most != 0) {
        ::setrlimit(resource, &limit);
    }
}

} // namespace

QJsonValue Finished::json() const
{
    const QJsonDocument document = QJsonDocument::fromJson(out.toUtf8());
    if (document.isNull()) {
        return QJsonValue::Undefined;
    }
    return document.isArray() ? QJsonValue(document.array()) : QJsonValue(document.object());
}

ChildProcess::ChildProcess(const QString& program, const QStringList& arguments, const QString& passphrase, Caps caps)
{
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    environment.remove("MUSTER_PASSPHRASE");
    if (!passphrase.isEmpty()) {
        environment.insert("MUSTER_PASSPHRASE", passphrase);
    }
    m_process.setProcessEnvironment(environment);
    m_process.setStandardInputFile(QProcess::nullDevice());
    m_process.setChildProcessModifier([caps] {
        cap(RLIMIT_DATA, isSanitized ? 0 : caps.memory);
        cap(RLIMIT_CPU, isSanitized ? 0 : caps.processorTime.count());
        ::prctl(PR_SET_PDEATHSIG, SIGKILL);
        if (!caps.keepsRightsOfRoot) {
            ::prctl(PR_CAPBSET_DROP, CAP_DAC_OVERRIDE);
        }
    });
    m_process.start(QString(MUSTER_PROGRAMS_DIR) + u'/' + program, arguments);
    m_process.waitForStarted(processPatienceMs);
}

ChildProcess::~ChildProcess()
{
    m_process.kill();
    m_process.waitForFinished(processPatienceMs);
}

QString ChildProcess::awaitMessage(const QByteArray& text)
{
    m_process.setReadChannel(QProcess::StandardError);
    do {
        m_err += m_process.readAllStandardError();
    } while (!m_err.contains(text) && m_process.waitForReadyRead(processPatienceMs));
    return QString::fromUtf8(m_err);
}

Finished ChildProcess::finish()
{
    m_process.waitForFinished(4 * processPatienceMs);
    const bool exited = m_process.state() == QProcess::NotRunning && m_process.error() != QProcess::FailedToStart &&
                        m_process.exitStatus() == QProcess::NormalExit;
    m_err += m_process.readAllStandardError();
    return {exited ? m_process.exitCode() : -1, QString::fromUtf8(m_process.readAllStandardOutput()),
            QString::fromUtf8(m_err)};
}

Finished ChildProcess::stop()
{
    m_process.terminate();
    return finish();
}

void ChildProcess::sendSignal(int number) const
{
    if (const qint64 id = m_process.processId(); id > 0) {
        ::kill(static_cast<pid_t>(id), number);
    }
}

Finished runToEnd(const QString& program, const QStringList& arguments, const QString& passphrase)
{
    return ChildProcess(program, arguments, passphrase).finish();
}

QString writeTestFile(const QString& path, const QByteArray& content)
{
    platform::replacePrivateFile(path, asBytes(content.toStdString()));
    return path;
}

QStringList claimedPortFlags()
{
    const auto port = [] { return QString::number(transport::claimPort("127.0.0.1")); };
    return {"--sip-port", port(), "--https-port", port()};
}

} // namespace muster::tests
