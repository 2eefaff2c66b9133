#pragma once

#include <QProcess>
#include <QTemporaryDir>

#include <optional>

namespace muster::tests {

/// A PostgreSQL server of Debian's package, in a temporary folder and on a socket there. It never outlives this object
/// or the test. Failures throw.
class TestPostgres {
public:
    enum class Standby { Asynchronous, Synchronous };

    TestPostgres();
    /// A streaming standby of `primary`, which has all that the primary has when this returns.
    TestPostgres(TestPostgres& primary, Standby kind);
    ~TestPostgres();
    TestPostgres(const TestPostgres&) = delete;
    TestPostgres& operator=(const TestPostgres&) = delete;

    /// Returns the URL of a new, empty one. `options` are those of `createdb`.
    QString makeDatabase(const QStringList& options = {});
    /// A URL from `makeDatabase`, with this server as a further host.
    QString addedTo(const QString& url) const { return url + u',' + folder(); }
    /// Where its socket is.
    QString folder() const { return m_folder.path(); }
    /// Runs one statement as the superuser, and returns the rows as lines.
    QString ask(const QString& sql, const QString& database = "postgres") const;

    /// Returns once it takes connections.
    void start();
    /// Restarts it, to listen on that port of 127.0.0.1 as well, without TLS. URLs then need that port.
    void listenOn(quint16 port);
    /// As in a power cut: with no word to its clients, and no checkpoint.
    void crash();

    /// Of a primary: returns once its standby streams, and has applied all that is committed.
    void awaitStandby() const;
    /// Of a primary: returns once it has noticed that its standby is gone.
    void awaitNoStandby() const;
    /// Of a standby: it stays connected, and takes nothing in until `resume`.
    void stall();
    void resume();
    /// Of a standby: returns once it takes writes.
    void promote() const;

private:
    void giveFolderToServer() const;
    void awaitTruthOf(const QString& sql) const;
    void prepare(QProcess& process, const QString& program, const QStringList& arguments) const;
    std::optional<QString> outputOf(const QString& program, const QStringList& arguments) const;

    QTemporaryDir m_folder;
    QProcess m_server;
    int m_databases = 0;
    QString m_address;
    QString m_port = "5432";
    pid_t m_stalledReceiver = 0;
};

} // namespace muster::tests
