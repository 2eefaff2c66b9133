#include "tests/support/runner.h"
#include "transport/addresses.h"

#include <set>

namespace muster::transport {

class PortClaimTest : public QObject {
    Q_OBJECT

private slots:
    // 400 picks at random among 10,000 would all differ once in 3,000 runs.
    void claimsDifferAndLieBelowThePortsOfOutgoingConnections()
    {
        std::set<std::uint16_t> ports;
        for (int i = 0; i < 400; ++i) {
            QVERIFY(ports.insert(claimPort("127.0.0.1")).second);
        }
        QVERIFY(*ports.begin() > 1023);
        QVERIFY(*ports.rbegin() < 32'768);
    }

    void aServerCanListenOnAClaimedPortAgainAndAgain()
    {
        const std::uint16_t port = claimPort("127.0.0.1");
        QVERIFY_THROWS_NO_EXCEPTION(requireRoomToListen("127.0.0.1", port));
        QVERIFY_THROWS_NO_EXCEPTION(requireRoomToListen("127.0.0.1", port));
    }

    void aNameIsRefused() { QVERIFY_FAILS(InvalidValue, claimPort("no address")); }
};

MUSTER_TEST(PortClaimTest)

} // namespace muster::transport

#include "port_claim_test.moc"
