#include "tests/support/runner.h"
#include "tests/transport/loopback.h"
#include "transport/addresses.h"
#include "transport/http_message.h"
#include "transport/url.h"

namespace muster::transport {

class UrlTest : public QObject {
    Q_OBJECT

private slots:
    void ownMachineIsLoopbackOrTheListenersAddress()
    {
        QVERIFY(transport::isOwnMachine("127.0.0.1", "0.0.0.0"));
        QVERIFY(transport::isOwnMachine("::ffff:127.0.0.1", "::"));
        QVERIFY(transport::isOwnMachine("2001:db8::1", "2001:db8:0::1"));
        QVERIFY(!transport::isOwnMachine("192.0.2.8", "192.0.2.7"));
        QVERIFY(!transport::isOwnMachine("::ffff:192.0.2.8", "::"));
        QVERIFY(!transport::isOwnMachine("", "0.0.0.0"));
    }

    void aUrlComesApartAndGoesBackTogether()
    {
        QCOMPARE(Url::parse("HTTPS://Site.Example/a%20b/sip:c@d?e=/f#g"),
                 (Url{"https", "site.example", 443, "/a%20b/sip:c@d", "e=/f"}));
        QCOMPARE(Url::parse("https://[::1]:8443").host, "::1");
        QCOMPARE(Url::parse("https://[::1]:8443?a").toString(), "https://[::1]:8443?a");
    }

    void aHostIsNotCutShortAfterAnIpAddress()
    {
        QCOMPARE(Url::parse("https://192.0.2.1.example.org:8443/a"),
                 (Url{"https", "192.0.2.1.example.org", 8443, "/a"}));
        QVERIFY_FAILS(InvalidValue, Url::parse("https://192.0.2.1:80x/"));
        QVERIFY_FAILS(InvalidValue, Url::parse("https://a:99999"));
    }

    void badUrlsAreRefused()
    {
        for (const char* text : {"", "site.example", "https://", "https://a:0", "https://a:65536", "https://a:1@b",
                                 "https://[::1", "https://[::1]x", "https://a/b c", "sips://a"}) {
            QVERIFY_FAILS(InvalidValue, Url::parse(text));
        }
    }

    void anyOctetsSurviveEncoding()
    {
        QCOMPARE(percentEncode("sip:zoë@x/a b", ":@"), "sip:zo%C3%AB@x%2Fa%20b");
        const Form form{{"a&=+", tests::binaryText(256)}, {"empty", ""}};
        QCOMPARE(decodeForm(encodeForm(form)), form);
        QCOMPARE(decodeForm("scope=a+b%2b&&flag"), Form({{"scope", "a b+"}, {"flag", ""}}));
        QVERIFY_FAILS(Malformed, percentDecode("%4"));
        QVERIFY_FAILS(Malformed, percentDecode("%4g"));
        QVERIFY_FAILS(Malformed, decodeForm("a=1&%61=2"));
    }

    void onlyOneClearBearerTokenCounts()
    {
        QCOMPARE(bearerTokenOf({.headers = {{"authorization", "bearer  abc"}}}), "abc");
        QVERIFY(!bearerTokenOf({.headers = {{"Authorization", "Basic abc"}}}));
        QVERIFY(!bearerTokenOf({.headers = {{"Authorization", "Bearer"}}}));
        QVERIFY(!bearerTokenOf({.headers = {{"Authorization", "Bearer a"}, {"Authorization", "Bearer b"}}}));
    }
};

MUSTER_TEST(UrlTest)

} // namespace muster::transport

#include "url_test.moc"
