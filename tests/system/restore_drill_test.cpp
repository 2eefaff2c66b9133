#include "tests/support/runner.h"
#include "tests/system/running_site.h"
#include "transport/addresses.h"

#include <QUrl>

#include <netinet/in.h>
#include <poll.h>
#include <unistd.h>

namespace muster::tests {
namespace {

/// Holds a loopback port, and says whether anybody has come to it.
class Tripwire {
public:
    Tripwire(int type, int port) : m_socket(::socket(AF_INET, type | SOCK_CLOEXEC, 0))
    {
        const int yes = 1;
        const sockaddr_in place{AF_INET, htons(static_cast<quint16>(port)), {htonl(INADDR_LOOPBACK)}, {}};
        // With this option, two sockets could share a UDP port.
        if (type == SOCK_STREAM) {
            ::setsockopt(m_socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
        }
        m_isSet = ::bind(m_socket, reinterpret_cast<const sockaddr*>(&place), sizeof place) == 0 &&
                  (type != SOCK_STREAM || ::listen(m_socket, 16) == 0);
    }
    ~Tripwire() { ::close(m_socket); }
    Tripwire(const Tripwire&) = delete;
    Tripwire& operator=(const Tripwire&) = delete;

    bool isUntouched() const
    {
        pollfd wanted{m_socket, POLLIN, 0};
        return m_isSet && ::poll(&wanted, 1, 0) == 0;
    }

private:
    int m_socket;
    bool m_isSet = false;
};

} // namespace

/// One story, in order: the county has a live regroup with the valley, and practises a restore beside it.
class RestoreDrillTest : public QObject {
    Q_OBJECT

    Finished atDrill(const QStringList& arguments, const QString& folder = "drill") const
    {
        return runToEnd("musterctl", QStringList{"--site", m_county->path(folder)} + arguments,
                        RunningSite::passphrase);
    }

    // This asks the partner at once, and answers only when that has failed.
    Finished askPartnerFromDrill() const
    {
        return atDrill({"regroup", "create", "Flood", "--groups", "Police", "sip:police@example.net"});
    }

private slots:
    void initTestCase()
    {
        m_county.emplace();
        m_valley.emplace("example.net");
        m_county->control({"partner", "offer", "--out", m_county->path("offer")});
        m_valley->control({"partner", "accept", m_county->path("offer"), "--out", m_valley->path("reply")});
        m_county->control({"partner", "accept", m_valley->path("reply")});
        for (RunningSite* site : {&*m_county, &*m_valley}) {
            site->serve();
            site->switchOn({"engine1"});
        }
        m_valley->control({"partner", "share", "Fire North", "--with", "example.org"});
        m_county->control({"site", "backup", "--out", m_county->path("backup")});
        m_county->controlAndWait(
            {"regroup", "create", "Harbour", "--groups", "Fire North", "sip:fire-north@example.net"});
    }

    void cleanupTestCase()
    {
        m_drill.reset();
        m_county.reset();
        m_valley.reset();
    }

    void drillServesBesideTheRealSiteAndSaysWhatItIs()
    {
        QVERIFY_PRINTS("It is a drill", atDrill({"site", "restore", m_county->path("backup"), "--drill"}));
        QVERIFY_PRINTS("is released", atDrill({"site", "release", "--radios", "keep"}));
        m_drill.emplace("musterd", QStringList{"--site", m_county->path("drill")}, RunningSite::passphrase);

        QVERIFY(m_drill->awaitMessage().startsWith("Serving example.org as a DRILL"));
        QVERIFY_PRINTS("DRILL +a copy for practice", atDrill({"site", "status"}));
        const QJsonValue status = atDrill({"site", "status", "--json"}).json();
        QVERIFY(status["url"].toString().startsWith("https://127.0.0.1:"));
        QVERIFY(status["url"] != m_county->control({"site", "status"})["url"]);
        QCOMPARE(m_county->control({"site", "status"})["drill"], false);
    }

    void liveRegroupAcrossAgenciesIsLeftAlone()
    {
        const QJsonValue before = m_valley->control({"audit", "list"});

        QVERIFY_REFUSED(1, "cannot be reached", askPartnerFromDrill());

        QCOMPARE(m_valley->statesIn("regroup", "Harbour").value("engine1"), "confirmed");
        QCOMPARE(m_valley->control({"audit", "list"}), before);
    }

    void nothingComesToThePartnersPortOrToAnyOtherServer()
    {
        const int port = QUrl(m_valley->control({"site", "status"})["url"].toString()).port();
        m_valley->switchOff("engine1");
        m_county->stopServing();
        m_valley->stopServing();
        const Tripwire tcp(SOCK_STREAM, port);
        const Tripwire udp(SOCK_DGRAM, port);
        const QString place = QString("://127.0.0.1:%1").arg(port);

        QVERIFY_REFUSED(1, "cannot be reached", askPartnerFromDrill());
        for (const QStringList& command :
             {QStringList{"identity-provider", "set", "https" + place, "--issuer-ca", m_valley->folder() + "/ca.pem"},
              {"sip-core", "set", "127.0.0.1", "--address", "tcp" + place},
              {"sip-core", "set", "127.0.0.1", "--address", "udp" + place}}) {
            const Finished run = atDrill(command);
            QVERIFY2(run.status == 1 && (run.out + run.err).contains("is a drill"), qPrintable(run.out + run.err));
        }

        QVERIFY(tcp.isUntouched());
        QVERIFY(udp.isUntouched());
    }

    void itOpensNoFurtherPortAndMovesNowhere()
    {
        const quint16 port = transport::claimPort("127.0.0.1");
        const QString number = QString::number(port);
        QVERIFY_PRINTS("", atDrill({"sip-core", "set", "127.0.0.1", "--tcp", number, "--udp", number, "--no-test"}));
        QVERIFY(m_drill->awaitMessage("stays shut").contains("stays shut: this site is a drill"));
        QVERIFY(Tripwire(SOCK_STREAM, port).isUntouched());
        QVERIFY(Tripwire(SOCK_DGRAM, port).isUntouched());

        QVERIFY_REFUSED(1, "is a drill", atDrill({"site", "address", "--listen", "127.0.0.2"}));
        m_drill.reset();
        QVERIFY_REFUSED(1, "is a drill",
                        atDrill({"site", "move", "--database", "postgresql:///muster?host=" + m_county->path("none")}));
    }

    void itsBackupIsADrillTooAndReplacesNoRealOne()
    {
        QVERIFY_REFUSED(1, "real site", atDrill({"site", "backup", "--out", m_county->path("backup")}));
        QVERIFY_PRINTS("is made", atDrill({"site", "backup", "--out", m_county->path("second")}));

        QVERIFY_PRINTS("It is a drill", atDrill({"site", "restore", m_county->path("second")}, "again"));

        QCOMPARE(atDrill({"site", "status", "--json"}, "again").json()["drill"], true);
    }

private:
    std::optional<RunningSite> m_county;
    std::optional<RunningSite> m_valley;
    std::optional<ChildProcess> m_drill;
};

MUSTER_TEST(RestoreDrillTest)

} // namespace muster::tests

#include "restore_drill_test.moc"
