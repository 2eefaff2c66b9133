#pragma once

#include <QProcess>
#include <QTemporaryDir>

namespace muster::tests {

/// A PostgreSQL server of Debian's package, in a temporary folder and on a socket there. It never outlives this object
/// or the test. Failures throw.
class TestPostgres {
public:
    TestPostgres();
    ~TestPostgres();
    TestPostgres(const TestPostgres&) = delete;
    TestPostgres& operator=(const TestPostgres&) = delete;

    /// Returns the URL of a new, empty one.
    QString makeDatabase();

    /// Returns once it takes connections.
    void start();
    /// As in a power cut: with no word to its clients, and no checkpoint.
    void crash();

private:
    void prepare(QProcess& process, const QString& program, const QStringList& arguments) const;
    bool succeeds(const QString& program, const QStringList& arguments) const;

    QTemporaryDir m_folder;
    QProcess m_server;
    int m_databases = 0;
};

} // namespace muster::tests
