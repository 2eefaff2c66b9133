#pragma once

#include <QJsonValue>
#include <QProcess>
#include <QRegularExpression>

#include <chrono>

namespace muster::tests {

/// A generous bound for waits that end as soon as their condition holds.
inline constexpr int processPatienceMs = 120'000;

struct Finished {
    /// -1 if the process crashed or had to be killed.
    int status = -1;
    QString out;
    QString err;

    /// Undefined unless the whole of `out` is one JSON document.
    QJsonValue json() const;
};

/// What a process may use before the system stops it; zero is no cap.
struct Caps {
    std::size_t memory = 0;
    std::chrono::seconds processorTime{};
    /// Otherwise root, too, may not write what is read-only or another account's.
    bool keepsRightsOfRoot = false;
};

/// One of our programs, as a separate process with no terminal. It never outlives this object or the test.
class ChildProcess {
public:
    /// `MUSTER_PASSPHRASE` is set only if `passphrase` is not empty.
    ChildProcess(const QString& program, const QStringList& arguments, const QString& passphrase = {}, Caps caps = {});
    ~ChildProcess();
    ChildProcess(const ChildProcess&) = delete;
    ChildProcess& operator=(const ChildProcess&) = delete;

    /// What it has written to standard error, once that has a whole line, or this text, or the process has ended.
    QString awaitMessage(const QByteArray& text = "\n");
    Finished finish();
    /// Sends SIGTERM first.
    Finished stop();
    void sendSignal(int number) const;
    qint64 id() const { return m_process.processId(); }

private:
    QProcess m_process;
    QByteArray m_err;
};

Finished runToEnd(const QString& program, const QStringList& arguments, const QString& passphrase = {});

/// Returns the path.
QString writeTestFile(const QString& path, const QByteArray& content);

/// `--sip-port` and `--https-port`, claimed by this process: musterctl's own claim on a port ends when musterctl does.
QStringList claimedPortFlags();

} // namespace muster::tests

/// The program succeeded, and its result matches the regular expression.
#define QVERIFY_PRINTS(pattern, ...)                                                                                   \
    do {                                                                                                               \
        const muster::tests::Finished& success = __VA_ARGS__;                                                          \
        QVERIFY2(success.status == 0, qPrintable(success.err));                                                        \
        QVERIFY2(success.out.contains(QRegularExpression(pattern)), qPrintable(success.out));                          \
    } while (false)

/// The program ended with that status, printed no result, and said why in words that include `words`.
#define QVERIFY_REFUSED(expectedStatus, words, ...)                                                                    \
    do {                                                                                                               \
        const muster::tests::Finished& refusal = __VA_ARGS__;                                                          \
        QVERIFY2(refusal.err.contains(words, Qt::CaseInsensitive), qPrintable(refusal.err));                           \
        QCOMPARE(refusal.status, expectedStatus);                                                                      \
        QCOMPARE(refusal.out, "");                                                                                     \
    } while (false)
