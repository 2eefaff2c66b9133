#include "tests/support/runner.h"
#include "tests/transport/loopback.h"
#include "tests/transport/raw_peer.h"
#include "transport/http_client.h"
#include "transport/http_server.h"

namespace muster::transport {

class HttpsTest : public QObject {
    Q_OBJECT

    static constexpr limits::Duration brief{200};
    tests::Loopback m_loopback;
    std::vector<HttpRequest> m_requests;
    HttpResponder m_poll;
    std::optional<HttpServer> m_server;

    /// Echoes bodies, but holds `/poll` and forgets `/forget`.
    std::uint16_t serve(const Credentials& credentials, HttpServerOptions options = {})
    {
        const auto handler = [this](const HttpRequest& request, HttpResponder respond) {
            m_requests.push_back(request);
            if (request.path() == "/poll") {
                m_poll = std::move(respond);
            } else if (request.path() == "/stop") {
                m_server.reset();
            } else if (request.path() != "/forget") {
                respond({201, {{"ETag", "\"1\""}}, request.body});
                respond({.status = 409});
            }
        };
        m_server.emplace(m_loopback.network, m_loopback.executor(), handler, options);
        m_server->listen("127.0.0.1", 0, credentials);
        return m_server->port();
    }

    std::uint16_t serve(HttpServerOptions options = {}) { return serve(m_loopback.credentials, options); }

    HttpClient clientOf(std::uint16_t port, HttpClientOptions options = {}, const std::string& host = "127.0.0.1")
    {
        return {m_loopback.network, m_loopback.executor(), Url{"https", host, port}, m_loopback.trust, options};
    }

    Outcome<HttpResponse> ask(HttpClient& client, const HttpRequest& request = {})
    {
        return m_loopback.outcomeOf<HttpResponse>([&](const auto& done) { client.send(request, done); });
    }

    /// What the client makes of a server that says this, and then leaves.
    Outcome<HttpResponse> hear(const std::string& answer, bool saysGoodbye)
    {
        tests::RawListener listener(m_loopback.credentials);
        HttpClient client = clientOf(listener.port(), {.maxBody = 10});
        Outcome<HttpResponse> outcome = m_loopback.outcomeOf<HttpResponse>([&](const auto& done) {
            client.send({}, done);
            tests::RawPeer server = listener.accept();
            server.receiveThrough("\r\n\r\n");
            server.send(answer);
            if (saysGoodbye) {
                server.sayGoodbye();
            }
        });
        return listener.hasWaitingConnection() ? Error(ErrorCode::Replayed, "The client tried again.") : outcome;
    }

private slots:
    void cleanup()
    {
        m_server.reset();
        m_poll = nullptr;
        m_requests.clear();
    }

    void aRequestAndItsAnswerArriveWhole()
    {
        const Url base = Url::parse("https://localhost:" + std::to_string(serve()) + "/kms/");
        HttpClient client(m_loopback.network, m_loopback.executor(), base, m_loopback.trust);
        HttpRequest request{.method = "POST", .target = "/keys?user=zo%C3%AB", .body = tests::binaryText(9'000'000)};
        setBearerToken(request, "a.b-c");

        const HttpResponse response = ask(client, request).value();

        QCOMPARE(response.status, 201);
        QCOMPARE(response.headers.value("etag"), "\"1\"");
        QVERIFY(response.body == request.body);
        QCOMPARE(m_requests[0].path(), "/kms/keys");
        QCOMPARE(decodeForm(m_requests[0].query()), Form({{"user", "zoë"}}));
        QCOMPARE(bearerTokenOf(m_requests[0]), "a.b-c");
        QCOMPARE(m_requests[0].peer, "127.0.0.1");
        QCOMPARE(ask(client, {.method = "HEAD", .body = "unsaid"}).value().body, "");
        QCOMPARE(ask(client, {.method = "PUT", .body = "again"}).value().body, "again");
        QVERIFY_FAILS(InvalidValue, client.send({.target = "/a\r\nHost: b"}, {}));
    }

    void aLongPollHoldsUpNothing()
    {
        HttpClient client = clientOf(serve());
        std::string event;
        client.send({.target = "/poll"}, [&](const auto& outcome) { event = outcome.value().body; });
        QVERIFY(m_loopback.runUntil([&] { return m_poll != nullptr; }));

        QCOMPARE(ask(client).value().status, 201);
        m_poll({.body = "rotated"});
        QVERIFY(m_loopback.runUntil([&] { return event == "rotated"; }));
    }

    void aForgottenRequestGets500AndAHeldOneTimesOut()
    {
        HttpClient client = clientOf(serve());
        QCOMPARE(ask(client, {.target = "/forget"}).value().status, 500);
        HttpClient impatient = clientOf(m_server->port(), {.timeout = brief});
        QVERIFY_FAILS(TimedOut, ask(impatient, {.target = "/poll"}).value());
    }

    void splitChunkedAndPipelinedRequestsAreAnsweredInOrder()
    {
        tests::RawPeer peer(serve());
        for (const char c :
             std::string("POST / HTTP/1.1\r\nTransfer-Encoding: chunked\r\nExpect: 100-continue\r\n\r\n")) {
            peer.send({&c, 1});
        }
        QCOMPARE(peer.receiveThrough("\r\n\r\n"), "HTTP/1.1 100 Continue\r\n\r\n");
        peer.send("1\r\no\r\n2\r\nne\r\n0\r\nAuthorization: Bearer late\r\n\r\n"
                  "POST / HTTP/1.1\r\nContent-Length: 3\r\nConnection: close\r\n\r\ntwo");

        QVERIFY(m_loopback.runUntil([&] { return m_requests.size() == 2; }));
        QVERIFY(!bearerTokenOf(m_requests[0]));
        QVERIFY(peer.receiveThrough("\r\n\r\none").starts_with("HTTP/1.1 201 Created\r\n"));
        QVERIFY(peer.receiveAll().ends_with("\r\n\r\ntwo"));
    }

    void anAbsoluteTargetIsServedAsItsPathAndHost()
    {
        const std::uint16_t port = serve();
        const auto served = [&](const std::string& target) {
            m_requests.clear();
            tests::RawPeer peer(port);
            peer.send("GET " + target + " HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n");
            m_loopback.runUntil([&] { return !m_requests.empty(); });
            return m_requests.at(0).headers.value("Host") + ' ' + m_requests.at(0).target;
        };
        QCOMPARE(served("https://localhost:8443/a%2Fb?c=d"), "localhost:8443 /a%2Fb?c=d");
        QCOMPARE(served("HTTP://[::1]?c"), "[::1] /?c");
        QCOMPARE(served("/a?to=https://localhost/b"), "127.0.0.1 /a?to=https://localhost/b");
    }

    void badRequestsNeverReachTheHandler()
    {
        const auto statusAfter = [&](const std::string& input) {
            tests::RawPeer peer(m_server->port());
            peer.send(input);
            return peer.receiveAll().substr(9, 3);
        };
        HttpClient client = clientOf(serve({.maxBody = 10}));
        const std::string post = "POST / HTTP/1.1\r\n";
        const std::string chunked = post + "Transfer-Encoding: chunked\r\n\r\n";
        QCOMPARE(statusAfter("this is not HTTP\r\n\r\n"), "400");
        for (const std::string target : {"ftp://localhost/", "https:///a", "https://ann@localhost/"}) {
            QCOMPARE(statusAfter("GET " + target + " HTTP/1.1\r\n\r\n"), "400");
        }
        QCOMPARE(statusAfter(post + "Content-Length: 1\r\nTransfer-Encoding: chunked\r\n\r\n"), "400");
        QCOMPARE(statusAfter(post + "Transfer-Encoding: gzip\r\n\r\n"), "400");
        QCOMPARE(statusAfter(post + "X: " + std::string(limits::head, 'a') + "\r\n\r\n"), "413");
        QCOMPARE(statusAfter(chunked + "6\r\naaaaaa\r\n6\r\naaaaaa\r\n"), "413");
        QCOMPARE(statusAfter(chunked + "1;" + std::string(2 * limits::head, 'a')), "413");
        QCOMPARE(ask(client, {.method = "POST", .body = std::string(1'000'000, 'a')}).value().status, 413);
        QVERIFY(m_requests.empty());
    }

    void requestsBeyondTheRateGet429AndSpareOtherConnections()
    {
        const std::uint16_t port = serve({.rate = {.burst = 2, .perSecond = 0}});
        HttpClient other = clientOf(port);
        tests::RawPeer peer(port);
        peer.send("GET / HTTP/1.1\r\n\r\nGET / HTTP/1.1\r\n\r\nGET / HTTP/1.1\r\n\r\n");
        QVERIFY(m_loopback.runUntil([&] { return m_requests.size() == 2; }));

        QVERIFY(peer.receiveThrough("HTTP/1.1 429 ").ends_with(" 429 "));
        QCOMPARE(ask(other).value().status, 201);
        QCOMPARE(m_requests.size(), 3U);
    }

    void aSlowRequestGets408()
    {
        tests::RawPeer peer(serve({.patience = std::chrono::seconds(1)}));
        peer.send("POST / HTTP/1.1\r\nContent-Length: 5\r\n\r\nab");
        QVERIFY(peer.receiveAll().starts_with("HTTP/1.1 408 "));
    }

    void theClientReusesAConnectionAndThenDropsIt()
    {
        tests::RawListener listener(m_loopback.credentials);
        HttpClient client = clientOf(listener.port());
        int answers = 0;
        client.send({}, [&](const auto&) {
            client.send({.target = "/second"}, [&](const auto& outcome) { answers += outcome.ok() ? 1 : 0; });
            ++answers;
        });
        tests::RawPeer server = listener.accept();
        for (int i = 1; i <= 2; ++i) {
            QVERIFY(server.receiveThrough("\r\n\r\n").starts_with(i == 1 ? "GET / " : "GET /second "));
            server.send("HTTP/1.1 204 No Content\r\n\r\n");
            QVERIFY(m_loopback.runUntil([&] { return answers == i; }));
        }
        QCOMPARE(server.receiveAll(), "");
    }

    void theClientTakesOnlyWholeAnswersAndNeverRepeats()
    {
        QCOMPARE(hear("HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 200 OK\r\n\r\nto the end", true).value().body,
                 "to the end");
        QVERIFY_FAILS(Unreachable, hear("HTTP/1.1 200 OK\r\n\r\ncut", false).value());
        QVERIFY_FAILS(Unreachable, hear("HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\ncut", true).value());
        QVERIFY_FAILS(Unreachable, hear("", false).value());
        QVERIFY_FAILS(TooLarge, hear("HTTP/1.1 200 OK\r\nContent-Length: 11\r\n\r\n", false).value());
        QVERIFY_FAILS(Malformed, hear("SIP/2.0 200 OK\r\n\r\n", false).value());
    }

    void onlyTheRightCertificateIsBelieved()
    {
        const Instant now = SystemClock().now();
        const auto statusFrom = [&](const Credentials& authority, const std::string& named, Instant made,
                                    const std::string& asked) {
            HttpClient client = clientOf(serve(makeServerCredentials(authority, {named}, made)), {}, asked);
            return ask(client).value().status;
        };
        const Credentials& ours = m_loopback.authority;
        QVERIFY_FAILS(WrongSigner, statusFrom(makeAuthority("Other", now), "127.0.0.1", now, "127.0.0.1"));
        QVERIFY_FAILS(WrongSigner, statusFrom(ours, "127.0.0.1", now, "localhost"));
        QVERIFY_FAILS(WrongSigner, statusFrom(ours, "localhost", now, "127.0.0.1"));
        QVERIFY_FAILS(WrongSigner, statusFrom(ours, "localhost", now - std::chrono::days(900), "localhost"));
        QVERIFY(m_requests.empty());
        QCOMPARE(statusFrom(ours, "localhost", now, "localhost"), 201);
    }

    void linksLeadFromEachFormerAuthorityAndNotBack()
    {
        const Instant now = SystemClock().now();
        const Credentials other = makeAuthority("Other", now);
        const Succession second = succeedAuthority(m_loopback.authority, now);
        const Succession third = succeedAuthority(second.authority, now);
        Credentials own = makeServerCredentials(third.authority, {"127.0.0.1"}, now);
        own.certificatePem += third.linkPem + second.linkPem;
        const auto statusFrom = [this](const ServerIdentity& identity, const std::string& trusted) {
            serve();
            m_server->stopListening();
            m_server->listen("127.0.0.1", 0, identity);
            HttpClient client(m_loopback.network, m_loopback.executor(), Url{"https", "127.0.0.1", m_server->port()},
                              Trust(trusted));
            return ask(client).value().status;
        };
        for (const Credentials* trusted : {&std::as_const(m_loopback.authority), &second.authority, &third.authority}) {
            QCOMPARE(statusFrom(own, trusted->certificatePem), 201);
            QCOMPARE(statusFrom({own, makeServerCredentials(other, {"127.0.0.1"}, now)}, trusted->certificatePem), 201);
        }

        const std::string learnt =
            withSuccessor(m_loopback.authority.certificatePem + other.certificatePem, third.authority.certificatePem);
        QCOMPARE(learnt, third.authority.certificatePem + other.certificatePem);
        QVERIFY_FAILS(WrongSigner, statusFrom(m_loopback.credentials, learnt));
        QVERIFY_FAILS(Malformed, withSuccessor(other.certificatePem, third.authority.certificatePem));
    }

    void badCertificatesAndSettingsAreRefusedAtOnce()
    {
        const Instant now = SystemClock().now();
        QVERIFY_FAILS(Malformed, Trust("not PEM"));
        QVERIFY_FAILS(InvalidValue, makeServerCredentials(m_loopback.authority, {}, now));
        QVERIFY_FAILS(InvalidValue, makeServerCredentials(m_loopback.authority, {"a,DNS:b"}, now));
        QVERIFY_FAILS(InvalidKey, makeServerCredentials(m_loopback.credentials, {"a"}, now));
        QVERIFY_FAILS(InvalidKey,
                      serve({m_loopback.credentials.certificatePem, m_loopback.authority.privateKeyPem}, {}));

        const tests::RawListener taken(m_loopback.credentials);
        QVERIFY_FAILS(PortInUse, m_server->listen("127.0.0.1", taken.port(), m_loopback.credentials));
        QVERIFY_FAILS(InvalidValue, HttpClient(m_loopback.network, m_loopback.executor(),
                                               Url{"http", "127.0.0.1", taken.port()}, m_loopback.trust));
    }

    void eitherSideMayEndWithWorkInFlight()
    {
        bool wasCalled = false;
        {
            HttpClient leaving = clientOf(serve());
            leaving.send({.target = "/poll"}, [&](const auto&) { wasCalled = true; });
            QVERIFY(m_loopback.runUntil([&] { return m_poll != nullptr; }));
        }
        HttpClient client = clientOf(m_server->port());
        QVERIFY_FAILS(Unreachable, ask(client, {.target = "/stop"}).value());
        m_poll({.body = "too late"});
        m_loopback.runQueuedTasks();
        QVERIFY(!wasCalled);
    }
};

MUSTER_TEST(HttpsTest)

} // namespace muster::transport

#include "https_test.moc"
