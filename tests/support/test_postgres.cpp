#include "tests/support/test_postgres.h"

#include "model/text.h"

#include <QDir>
#include <QTest>

#include <grp.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <csignal>

namespace muster::tests {
namespace {

constexpr int postgresPatienceMs = 120'000;
/// PostgreSQL refuses to run as root.
constexpr uid_t nobody = 65534;

QString postgresProgram(const QString& name)
{
    const QDir versions("/usr/lib/postgresql");
    for (const QString& version : versions.entryList(QDir::Dirs | QDir::NoDotAndDotDot, QDir::Name | QDir::Reversed)) {
        if (versions.exists(version + "/bin/initdb")) {
            return versions.filePath(version + "/bin/" + name);
        }
    }
    return name;
}

} // namespace

TestPostgres::TestPostgres()
{
    if ((::geteuid() == 0 && ::chown(qPrintable(m_folder.path()), nobody, nobody) != 0) ||
        !succeeds("initdb",
                  {"--no-sync", "--auth=trust", "--username=muster", "--encoding=UTF8", "--no-locale", "data"})) {
        fail(ErrorCode::Internal, "Cannot make a PostgreSQL cluster.", "`./run test` installs the package.");
    }
    start();
}

TestPostgres::~TestPostgres()
{
    crash();
}

QString TestPostgres::makeDatabase()
{
    const QString name = QString("site%1").arg(++m_databases);
    if (!succeeds("createdb", {"--host", m_folder.path(), "--username=muster", name})) {
        fail(ErrorCode::Internal, "Cannot make a database.");
    }
    return QString("postgresql://muster@/%1?host=%2").arg(name, m_folder.path());
}

void TestPostgres::start()
{
    prepare(m_server, "postgres", {"-D", "data", "-k", m_folder.path(), "-c", "listen_addresses=", "-c", "fsync=off"});
    m_server.start();
    const auto isReady = [this] {
        return succeeds("pg_isready", {"--host", m_folder.path(), "--username=muster", "--dbname=postgres"});
    };
    if (!QTest::qWaitFor(isReady, postgresPatienceMs)) {
        fail(ErrorCode::TimedOut, "PostgreSQL did not start.");
    }
}

void TestPostgres::crash()
{
    if (const qint64 id = m_server.processId(); id > 0) {
        ::kill(static_cast<pid_t>(id), SIGQUIT);
        m_server.waitForFinished(postgresPatienceMs);
    }
}

void TestPostgres::prepare(QProcess& process, const QString& program, const QStringList& arguments) const
{
    process.setProgram(postgresProgram(program));
    process.setArguments(arguments);
    process.setWorkingDirectory(m_folder.path());
    process.setStandardOutputFile(QProcess::nullDevice());
    process.setStandardErrorFile(QProcess::nullDevice());
    process.setChildProcessModifier([] {
        if (::geteuid() == 0 && (::setgroups(0, nullptr) != 0 || ::setgid(nobody) != 0 || ::setuid(nobody) != 0)) {
            ::_exit(1);
        }
        ::prctl(PR_SET_PDEATHSIG, SIGQUIT);
    });
}

bool TestPostgres::succeeds(const QString& program, const QStringList& arguments) const
{
    QProcess process;
    prepare(process, program, arguments);
    process.start();
    return process.waitForFinished(postgresPatienceMs) && process.exitStatus() == QProcess::NormalExit &&
           process.exitCode() == 0;
}

} // namespace muster::tests
