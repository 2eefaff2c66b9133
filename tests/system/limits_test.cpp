#include "base/attempt.h"
#include "store/site_file.h"
#include "tests/sheets/workbook_parts.h"
#include "tests/support/runner.h"
#include "tests/system/running_site.h"
#include "tests/transport/raw_peer.h"

#include <csignal>
#include <list>

namespace muster::tests {
namespace {

constexpr std::size_t mebi = 1 << 20;
constexpr Caps tightCaps{.memory = 512 * mebi, .processorTime = std::chrono::seconds(20)};

std::string signInHead(std::size_t length)
{
    return "POST /api/v1/operator.sign-in HTTP/1.1\r\nContent-Type: application/json\r\nConnection: close\r\n"
           "Content-Length: " +
           std::to_string(length) + "\r\n\r\n";
}

std::string optionsHead(std::size_t length, const std::string& type = "text/plain")
{
    return "OPTIONS sip:b@x SIP/2.0\r\nv: SIP/2.0/TLS x;branch=z9hG4bK1\r\nf: <sip:a@x>;tag=1\r\nt: <sip:b@x>\r\n"
           "i: c\r\nCSeq: 1 OPTIONS\r\nc: " +
           type + "\r\nl: " + std::to_string(length) + "\r\n\r\n";
}

std::string timesOver(const std::string& text, int count)
{
    return QByteArray::fromStdString(text).repeated(count).toStdString();
}

/// Whether it all left before the other side closed.
bool trySending(RawPeer& peer, const std::string& data)
{
    return attempt([&] {
               peer.send(data);
               return true;
           })
        .ok();
}

/// The status line, or nothing if the connection was closed.
QString statusAfter(std::uint16_t port, const std::string& request)
{
    RawPeer peer(port);
    trySending(peer, request);
    return QString::fromStdString(peer.receiveThrough("\r\n")).section(u' ', 1, 1);
}

} // namespace

/// The programs run under caps on memory and processor time. Every test ends by showing that the site is as it was.
class LimitsTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase()
    {
        QVERIFY(std::signal(SIGPIPE, SIG_IGN) != SIG_ERR);
        m_site.emplace();
        m_site->serve(tightCaps);
        m_before = m_site->everything();
        m_ports = store::readSiteFile(store::SitePaths(m_site->folder()));
    }

    void cleanup()
    {
        QCOMPARE(m_site->control({"site", "status"})["serving"], true);
        QCOMPARE(m_site->everything(), m_before);
    }

    void cleanupTestCase() { m_site.reset(); }

    void httpBeyondTheLimitsIsRefused()
    {
        const std::uint16_t port = m_ports.httpsPort;
        QCOMPARE(statusAfter(port, "GET /health HTTP/1.1\r\n\r\n"), "200");
        QCOMPARE(statusAfter(port, "GET /health HTTP/1.1\r\nA: " + std::string(33 << 10, 'a')), "413");
        QCOMPARE(statusAfter(port, "GET /health HTTP/1.1\r\n" + timesOver("A: b\r\n", 201) + "\r\n"), "413");
        QCOMPARE(statusAfter(port, signInHead(32 * mebi + 1)), "413");
        QCOMPARE(statusAfter(port, signInHead(32 * mebi) + std::string(32 * mebi, '[')), "413");
        QCOMPARE(statusAfter(port, signInHead(8000) + std::string(8000, '[')), "400");
    }

    void sipBeyondTheLimitsIsRefused()
    {
        const std::uint16_t port = m_ports.sipPort;
        const std::string nested = timesOver("<a>", 9000) + timesOver("</a>", 9000);
        const std::string parts = timesOver("--b\r\nContent-Type: text/plain\r\n\r\nx\r\n", 65) + "--b--\r\n";
        QCOMPARE(statusAfter(port, optionsHead(0)), "200");
        QCOMPARE(statusAfter(port, "OPTIONS sip:b@x SIP/2.0\r\nA: " + std::string(33 << 10, 'a')), "");
        QCOMPARE(statusAfter(port, optionsHead(4 * mebi + 1)), "");
        QCOMPARE(statusAfter(port, optionsHead(parts.size(), "multipart/mixed;boundary=b") + parts), "413");
        RawPeer peer(port);
        peer.send(optionsHead(nested.size(), "application/vnd.3gpp.mcptt-signed+xml") + nested);
        QVERIFY(peer.receiveThrough("\r\n\r\n").find("nested too deeply") != std::string::npos);
    }

    void crowdOfUnfinishedMessagesNeitherFillsTheMemoryNorKeepsOutARadio()
    {
        const std::string mostOfHttp = signInHead(32 * mebi) + std::string(15 * mebi, ' ');
        const std::string mostOfSip = optionsHead(4 * mebi) + std::string(4 * mebi - 1, ' ');
        std::list<RawPeer> crowd;
        // Each half alone is more than the cap.
        for (int count = 0; count < 36; ++count) {
            trySending(crowd.emplace_back(m_ports.httpsPort), mostOfHttp);
        }
        QCOMPARE(crowd.back().receiveThrough("\r\n"), "HTTP/1.1 429 Too Many Requests\r\n");
        for (int count = 0; count < 130; ++count) {
            trySending(crowd.emplace_back(m_ports.sipPort), mostOfSip);
        }

        m_site->switchOn({"engine1"});
        QCOMPARE(m_site->statesIn("group", "Fire North")["engine1"], "confirmed");
        m_site->switchOff("engine1");
        m_before = m_site->everything();
    }

    void filesBeyondTheLimitsAreRefused()
    {
        QFile huge(m_site->path("huge"));
        QVERIFY(huge.open(QFile::WriteOnly) && huge.resize(qint64{8} << 30));
        ZipEntries parts = partsOfWorkbook({{"name='Fleet'", {}}});
        parts["xl/sharedStrings.xml"] = QByteArray(200 * mebi, ' ');
        const QString bomb = writeTestFile(m_site->path("bomb.xlsx"), zipped(parts));
        const QString wide = writeTestFile(m_site->path("wide.xlsx"),
                                           workbookWith(QString("<row><c r='XFD1'><v>1</v></c></row>").repeated(600)));

        QVERIFY_REFUSED(1, "larger than", control({"import", huge.fileName()}));
        QVERIFY_REFUSED(1, "larger than", control({"import", "/dev/zero"}));
        QVERIFY_REFUSED(1, "unpacks", control({"import", bomb}));
        QVERIFY_REFUSED(1, "too much in it", control({"import", wide}));
        QVERIFY_REFUSED(1, "larger than", control({"inspect", huge.fileName()}));
        QVERIFY_REFUSED(1, "not a Muster backup",
                        capped("musterctl", {"--site", m_site->path("new"), "site", "restore", huge.fileName()}));
        QVERIFY_REFUSED(1, "larger than", capped("muster-radio", {"show", huge.fileName()}));
    }

private:
    static Finished capped(const QString& program, const QStringList& arguments)
    {
        return ChildProcess(program, arguments, RunningSite::passphrase, tightCaps).finish();
    }

    Finished control(const QStringList& arguments) const
    {
        return capped("musterctl", QStringList{"--site", m_site->folder()} + arguments);
    }

    std::optional<RunningSite> m_site;
    store::SiteFile m_ports;
    QJsonArray m_before;
};

MUSTER_TEST(LimitsTest)

} // namespace muster::tests

#include "limits_test.moc"
