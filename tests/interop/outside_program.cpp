#include "tests/interop/outside_program.h"

#include "model/text.h"
#include "transport/addresses.h"

#include <QStandardPaths>
#include <QTest>

#include <sys/prctl.h>
#include <unistd.h>

#include <csignal>

namespace muster::tests {

OutsideProgram::OutsideProgram(const QString& program, const QStringList& arguments, const QString& folder)
{
    const QString inPath = QStandardPaths::findExecutable(program);
    m_process.setWorkingDirectory(folder);
    m_process.setStandardInputFile(QProcess::nullDevice());
    m_process.setChildProcessModifier([] {
        ::setpgid(0, 0);
        ::prctl(PR_SET_PDEATHSIG, SIGTERM);
    });
    m_process.start(inPath.isEmpty() ? "/usr/sbin/" + program : inPath, arguments);
    if (!m_process.waitForStarted(processPatienceMs)) {
        fail(ErrorCode::NotFound, "Cannot run " + program + u'.', "`./run test` installs it.");
    }
    m_group = m_process.processId();
}

OutsideProgram::~OutsideProgram()
{
    if (isRunning()) {
        ::kill(-static_cast<pid_t>(m_group), SIGKILL);
        m_process.waitForFinished(processPatienceMs);
    }
}

Finished OutsideProgram::finish()
{
    const bool exited = QTest::qWaitFor([this] { return !isRunning(); }, processPatienceMs) &&
                        m_process.exitStatus() == QProcess::NormalExit;
    return {exited ? m_process.exitCode() : -1, QString::fromUtf8(m_process.readAllStandardOutput()),
            QString::fromUtf8(m_process.readAllStandardError())};
}

QString outputOf(const QString& program, const QStringList& arguments, const QString& folder)
{
    const Finished run = OutsideProgram(program, arguments, folder).finish();
    if (run.status != 0) {
        fail(ErrorCode::Refused,
             QString("%1 gave status %2: %3%4").arg(program, QString::number(run.status), run.err, run.out));
    }
    return run.out;
}

quint16 freeLoopbackPort()
{
    return transport::claimPort("127.0.0.1");
}

} // namespace muster::tests
