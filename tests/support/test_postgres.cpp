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
    giveFolderToServer();
    if (!outputOf("initdb",
                  {"--no-sync", "--auth=trust", "--username=muster", "--encoding=UTF8", "--no-locale", "data"})) {
        fail(ErrorCode::Internal, "Cannot make a PostgreSQL cluster.", "`./run test` installs the package.");
    }
    start();
}

TestPostgres::TestPostgres(TestPostgres& primary, Standby kind)
{
    giveFolderToServer();
    const QString source = QString("host=%1 user=muster application_name=standby").arg(primary.folder());
    if (!outputOf("pg_basebackup",
                  {"--no-sync", "--checkpoint=fast", "--write-recovery-conf", "--pgdata=data", "--dbname", source})) {
        fail(ErrorCode::Internal, "Cannot copy the PostgreSQL cluster.");
    }
    start();
    // This comes after the copy, so that the standby waits for nobody once it is promoted.
    if (kind == Standby::Synchronous) {
        primary.ask("ALTER SYSTEM SET synchronous_standby_names = 'standby'");
        primary.ask("SELECT pg_reload_conf()");
        primary.awaitTruthOf("SELECT count(*) = 1 FROM pg_stat_replication WHERE sync_state = 'sync'");
    }
    primary.awaitStandby();
}

TestPostgres::~TestPostgres()
{
    crash();
}

QString TestPostgres::makeDatabase(const QStringList& options)
{
    const QString name = QString("site%1").arg(++m_databases);
    if (!outputOf("createdb", options + QStringList{"--host", folder(), "--username=muster", name})) {
        fail(ErrorCode::Internal, "Cannot make a database.");
    }
    return QString("postgresql://muster@/%1?host=%2").arg(name, m_folder.path());
}

QString TestPostgres::ask(const QString& sql, const QString& database) const
{
    const std::optional<QString> rows =
        outputOf("psql", {"--no-psqlrc", "--no-align", "--tuples-only", "--host", folder(), "--username=muster",
                          "--dbname", database, "--command", sql});
    if (!rows) {
        fail(ErrorCode::Internal, "PostgreSQL refused: " + sql);
    }
    return rows->trimmed();
}

void TestPostgres::start()
{
    prepare(m_server, "postgres",
            {"-D", "data", "-k", folder(), "-c", "listen_addresses=" + m_address, "-c", "fsync=off", "-c",
             "wal_keep_size=256MB", "-c", "wal_retrieve_retry_interval=100ms"});
    m_server.setStandardOutputFile(QProcess::nullDevice());
    m_server.start();
    const auto isReady = [this] {
        return outputOf("pg_isready", {"--host", folder(), "--username=muster", "--dbname=postgres"}).has_value();
    };
    if (!QTest::qWaitFor(isReady, postgresPatienceMs)) {
        fail(ErrorCode::TimedOut, "PostgreSQL did not start.");
    }
}

void TestPostgres::listenOn(quint16 port)
{
    crash();
    m_address = "127.0.0.1";
    m_port = QString::number(port);
    start();
}

void TestPostgres::crash()
{
    resume();
    if (const qint64 id = m_server.processId(); id > 0) {
        ::kill(static_cast<pid_t>(id), SIGQUIT);
        m_server.waitForFinished(postgresPatienceMs);
    }
}

void TestPostgres::awaitStandby() const
{
    awaitTruthOf(
        QString("SELECT count(*) = 1 FROM pg_stat_replication WHERE state = 'streaming' AND replay_lsn >= '%1'")
            .arg(ask("SELECT pg_current_wal_flush_lsn()")));
}

void TestPostgres::awaitNoStandby() const
{
    awaitTruthOf("SELECT count(*) = 0 FROM pg_stat_replication");
}

void TestPostgres::stall()
{
    m_stalledReceiver = ask("SELECT pid FROM pg_stat_wal_receiver").toInt();
    if (m_stalledReceiver <= 0 || ::kill(m_stalledReceiver, SIGSTOP) != 0) {
        fail(ErrorCode::Internal, "The standby does not stream.");
    }
}

void TestPostgres::resume()
{
    if (m_stalledReceiver > 0) {
        ::kill(std::exchange(m_stalledReceiver, 0), SIGCONT);
    }
}

void TestPostgres::promote() const
{
    if (ask("SELECT pg_promote()") != "t") {
        fail(ErrorCode::TimedOut, "The standby was not promoted.");
    }
}

void TestPostgres::giveFolderToServer() const
{
    if (::geteuid() == 0 && ::chown(qPrintable(folder()), nobody, nobody) != 0) {
        fail(ErrorCode::Internal, "Cannot give PostgreSQL its folder.");
    }
}

void TestPostgres::awaitTruthOf(const QString& sql) const
{
    if (!QTest::qWaitFor([&] { return ask(sql) == "t"; }, postgresPatienceMs)) {
        fail(ErrorCode::TimedOut, "This never became true: " + sql);
    }
}

void TestPostgres::prepare(QProcess& process, const QString& program, const QStringList& arguments) const
{
    process.setProgram(postgresProgram(program));
    process.setArguments(arguments);
    process.setWorkingDirectory(m_folder.path());
    process.setEnvironment({"PGPORT=" + m_port});
    process.setStandardErrorFile(QProcess::nullDevice());
    process.setChildProcessModifier([] {
        if (::geteuid() == 0 && (::setgroups(0, nullptr) != 0 || ::setgid(nobody) != 0 || ::setuid(nobody) != 0)) {
            ::_exit(1);
        }
        ::prctl(PR_SET_PDEATHSIG, SIGQUIT);
    });
}

std::optional<QString> TestPostgres::outputOf(const QString& program, const QStringList& arguments) const
{
    QProcess process;
    prepare(process, program, arguments);
    process.start();
    if (!process.waitForFinished(postgresPatienceMs) || process.exitStatus() != QProcess::NormalExit ||
        process.exitCode() != 0) {
        return std::nullopt;
    }
    return QString::fromUtf8(process.readAllStandardOutput());
}

} // namespace muster::tests
