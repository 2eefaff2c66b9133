#include "tests/support/runner.h"
#include "tests/transport/loopback.h"
#include "transport/addresses.h"
#include "transport/sip_endpoint.h"

#include <arpa/inet.h>
#include <unistd.h>

#include <array>

namespace muster::transport {

namespace {

/// An endpoint that listens without TLS, and answers only when it is told to.
struct PlainServer {
    PlainServer(tests::Loopback& loopback, SipTransport transport, std::set<std::string> peers)
        : port(claimPort("127.0.0.1")),
          endpoint(
              loopback.network, loopback.executor(), loopback.random,
              {.onRequest = [this](ConnectionId from, const SipMessage& heard) { requests.emplace_back(from, heard); },
               .onClosed = [this](ConnectionId, const Error&) { ++closures; }})
    {
        endpoint.setPeers(std::move(peers));
        endpoint.listenPlain(transport, "127.0.0.1", port);
    }

    std::uint16_t port;
    std::vector<std::pair<ConnectionId, SipMessage>> requests;
    int closures = 0;
    SipEndpoint endpoint;
};

/// A blocking UDP socket on loopback that sends exactly what it is told.
class RawDatagrams {
public:
    explicit RawDatagrams(std::uint16_t port) : m_socket(::socket(AF_INET, SOCK_DGRAM, 0))
    {
        const sockaddr_in place{.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
        const timeval patience{.tv_sec = 60};
        if (::connect(m_socket, reinterpret_cast<const sockaddr*>(&place), sizeof place) != 0 ||
            ::setsockopt(m_socket, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience) != 0) {
            throw Error(ErrorCode::Unreachable, "There is no UDP on loopback.");
        }
    }
    ~RawDatagrams() { ::close(m_socket); }
    RawDatagrams(const RawDatagrams&) = delete;
    RawDatagrams& operator=(const RawDatagrams&) = delete;

    void send(std::string_view data) const { ::send(m_socket, data.data(), data.size(), 0); }
    std::string receive() const
    {
        std::array<char, 4096> data{};
        return {data.data(),
                static_cast<std::size_t>(std::max<ssize_t>(0, ::recv(m_socket, data.data(), data.size(), 0)))};
    }

private:
    int m_socket;
};

std::string datagramNumber(int number, const std::string& method = "MESSAGE")
{
    return method + " sip:b@x SIP/2.0\r\nv: SIP/2.0/UDP x;branch=z9hG4bK" + std::to_string(number) +
           "\r\nf: <sip:a@x>;tag=1\r\nt: <sip:b@x>\r\ni: c\r\nCSeq: 1 " + method + "\r\n\r\nno length";
}

SipMessage messageOfSize(std::size_t size)
{
    SipMessage message = sipRequest("MESSAGE", "sip:b@x", "sip:a@x");
    message.body = tests::binaryText(size);
    return message;
}

} // namespace

class SipPlainTest : public QObject {
    Q_OBJECT

private slots:
    void onlyPeersGetIn()
    {
        for (const SipTransport transport : {SipTransport::Tcp, SipTransport::Udp}) {
            tests::Loopback loopback;
            PlainServer server(loopback, transport, {"127.0.0.3"});
            SipEndpoint client(loopback.network, loopback.executor(), loopback.random, {},
                               {.timeout = std::chrono::milliseconds(300)});
            const auto refused = loopback.outcomeOf<SipMessage>([&](const auto& done) {
                client.request(client.connectPlain(transport, "127.0.0.1", server.port), messageOfSize(1), done);
            });
            QVERIFY(!refused.ok());
            QVERIFY(server.requests.empty());
            QCOMPARE(server.endpoint.takeStranger().value().address, "127.0.0.1");

            server.endpoint.setPeers({"127.0.0.1"});
            const SipMessage large = messageOfSize(transport == SipTransport::Tcp ? limits::sipBody : 50'000);
            client.request(client.connectPlain(transport, "127.0.0.1", server.port), large, {});
            QVERIFY(loopback.runUntil([&] { return !server.requests.empty(); }));
            QVERIFY(server.requests[0].second.body == large.body);
            QVERIFY(server.endpoint.originOf(server.requests[0].first).transport == transport);

            server.endpoint.setPeers({});
            QVERIFY(loopback.runUntil([&] { return server.closures == 1; }));
        }
    }

    void repeatedDatagramIsServedOnceAndAnsweredAgain()
    {
        tests::Loopback loopback;
        PlainServer server(loopback, SipTransport::Udp, {"127.0.0.1"});
        const RawDatagrams peer(server.port);
        for (const std::string& datagram : {datagramNumber(1), std::string("junk\r\n\r\n"), std::string(),
                                            datagramNumber(3, "ACK"), datagramNumber(1), datagramNumber(2)}) {
            peer.send(datagram);
        }
        QVERIFY(loopback.runUntil([&] { return server.requests.size() >= 2; }));
        QCOMPARE(server.requests[0].second.body, "no length");
        QVERIFY(server.requests[1].second.headers.value("Via").ends_with("z9hG4bK2"));

        server.endpoint.respond(server.requests[0].first, responseTo(server.requests[0].second, 200));
        const std::string answer = peer.receive();
        QVERIFY(answer.starts_with("SIP/2.0 200"));
        peer.send(datagramNumber(1));
        QCOMPARE(peer.receive(), answer);
    }

    void requestIsRepeatedUntilAnsweredAndHasASizeLimit()
    {
        tests::Loopback loopback;
        PlainServer server(loopback, SipTransport::Udp, {"127.0.0.1"});
        const RawDatagrams peer(server.port);
        peer.send(datagramNumber(1));
        QVERIFY(loopback.runUntil([&] { return !server.requests.empty(); }));
        const ConnectionId flow = server.requests[0].first;

        std::array<std::string, 2> copies;
        const auto answer = loopback.outcomeOf<SipMessage>([&](const auto& done) {
            server.endpoint.request(flow, messageOfSize(10), done);
            copies = {peer.receive(), peer.receive()};
            peer.send(toWire(responseTo(fromWire(copies[1]), 488)));
        });
        QCOMPARE(copies[0], copies[1]);
        QCOMPARE(answer.value().status, 488);

        const auto tooLarge = loopback.outcomeOf<SipMessage>(
            [&](const auto& done) { server.endpoint.request(flow, messageOfSize(limits::sipDatagram), done); });
        QVERIFY_FAILS(TooLarge, tooLarge.value());

        server.endpoint.listenPlain(SipTransport::Udp, "127.0.0.1", 0);
        QVERIFY(loopback.runUntil([&] { return server.closures == 1; }));
    }
};

MUSTER_TEST(SipPlainTest)

} // namespace muster::transport

#include "sip_plain_test.moc"
