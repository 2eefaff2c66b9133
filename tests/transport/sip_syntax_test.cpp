#include "tests/support/runner.h"
#include "tests/transport/loopback.h"
#include "transport/detail/sip_reader.h"
#include "transport/limits.h"
#include "transport/mime.h"
#include "transport/sip_dialog.h"

namespace muster::transport {

class SipSyntaxTest : public QObject {
    Q_OBJECT

    static SipMessage read(const std::string& wire)
    {
        detail::SipReader reader(100'000);
        reader.feed(wire);
        return reader.next().value();
    }

    static SipMessage multipart(const std::string& body)
    {
        return {.headers = {{"c", "Multipart/Mixed; boundary=\"b=;\""}}, .body = body};
    }

private slots:
    void compactFoldedAndListedFieldsAreFound()
    {
        const SipMessage message = read("NOTIFY sip:zoë@example.org SIP/2.0\r\nI : call\r\nsubject: one\r\n\t two\r\n"
                                        "m: \"a, b\" <sip:a,b@x>, <sip:c@x>\r\nContact: <sip:d@x>\r\nl: 0\r\n\r\n");
        QCOMPARE(message.uri, "sip:zoë@example.org");
        QCOMPARE(message.headers.value("call-id"), "call");
        QCOMPARE(message.headers.value("s"), "one two");
        QCOMPARE(message.headers.items("Contact"),
                 std::vector<std::string>({"\"a, b\" <sip:a,b@x>", "<sip:c@x>", "<sip:d@x>"}));
    }

    void aStreamReadsTheSameWhereverItIsCut()
    {
        SipMessage sent = sipRequest("MESSAGE", "sip:b@x", "sip:a@x");
        sent.body = "\r\n\r\n" + tests::binaryText(40);
        const std::string stream = "\r\n\r\n" + toWire(sent) + "\r\n" + toWire(sent) + "\r\n\r\n";
        for (std::size_t piece = 1; piece <= stream.size(); ++piece) {
            detail::SipReader reader(100);
            std::vector<std::string> bodies;
            for (std::size_t at = 0; at < stream.size(); at += piece) {
                reader.feed(stream.substr(at, piece));
                while (const auto message = reader.next()) {
                    bodies.push_back(message->body);
                }
            }
            QCOMPARE(bodies, std::vector<std::string>(2, sent.body));
            QCOMPARE(reader.takePings(), 2U);
            QVERIFY(!reader.isMidMessage());
        }
    }

    void damagedAndOversizedFramesAreRefused()
    {
        const std::string start = "MESSAGE sip:b@x SIP/2.0\r\n";
        QVERIFY_FAILS(Malformed, read("GET / HTTP/1.1\r\nl: 0\r\n\r\n"));
        QVERIFY_FAILS(Malformed, read("SIP/2.0 99 Low\r\nl: 0\r\n\r\n"));
        QVERIFY_FAILS(Malformed, read(start + "\r\n"));
        QVERIFY_FAILS(Malformed, read(start + "l: -1\r\n\r\n"));
        QVERIFY_FAILS(Malformed, read(start + "l: 0\r\nContent-Length: 1\r\n\r\n"));
        QVERIFY_FAILS(Malformed, read(start + "no colon\r\nl: 0\r\n\r\n"));
        QVERIFY_FAILS(Malformed, read(start + "s: a\nTo: b\r\nl: 0\r\n\r\n"));
        QVERIFY_FAILS(TooLarge, read(start + "l: 100001\r\n\r\n"));
        QVERIFY_FAILS(TooLarge, read(start + "l: 18446744073709551616\r\n\r\n"));
        QVERIFY_FAILS(TooLarge, read(start + "s: " + std::string(limits::head, 'a')));
        QVERIFY_FAILS(TooLarge, read(start + QByteArray("s: a\r\n").repeated(201).toStdString() + "\r\n"));
    }

    void aRequestNeedsItsMandatoryFields()
    {
        const SipMessage sound = read("MESSAGE sip:zoë@x SIP/2.0\r\nv: SIP/2.0/TLS [::1]:5061;branch=z9hG4bK1\r\n"
                                      "f: \"Zoë; <1>\" <sip:zoë@bücher.example>;tag=1\r\nt: tel:+15550100\r\ni: c\r\n"
                                      "CSeq: 7 MESSAGE\r\nl: 0\r\n\r\n");
        QVERIFY(!detail::faultyPartOf(sound));
        QCOMPARE(cseqOf(sound).number, 7U);
        for (const Header& bad : Headers{{"Via", "TLS"},
                                         {"From", "<sip:a@x"},
                                         {"To", ""},
                                         {"Call-ID", "a b"},
                                         {"CSeq", "7 NOTIFY"},
                                         {"CSeq", "4294967296 MESSAGE"},
                                         {"CSeq", "7"}}) {
            SipMessage faulty = sound;
            faulty.headers.set(bad.name, bad.value);
            QCOMPARE(detail::faultyPartOf(faulty), bad.name);
        }
    }

    void lineBreaksNeverReachTheWire()
    {
        QVERIFY_FAILS(InvalidValue, Headers{{"Subject", "a\r\nTo: b"}});
        QVERIFY_FAILS(InvalidValue, Headers{{"Sub\nject", "a"}});
        QVERIFY_FAILS(InvalidValue, nameAddr("sip:a@x>;tag=1"));
        QVERIFY_FAILS(InvalidValue, toWire({.method = "MESSAGE", .uri = "sip:a@x\r\nTo:b"}));
        QVERIFY_FAILS(InvalidValue, toWire({.status = 200, .reason = "OK\n"}));

        SipMessage refusal{.status = 403};
        addWarning(refusal, "example.org", "165 \"Zoë\", <a\\b>\r\nTo: c");
        QCOMPARE(warningOf(read(toWire(refusal))), "165 \"Zoë\", <a\\b>  To: c");
    }

    void addressesAndParametersReadAsWritten()
    {
        const std::string contact = R"("A <b>; c" <sip:zoë%20@x;transport=tls>;+g.3gpp.mcptt; TAG = 7;ref="a;b,c")";
        QCOMPARE(uriOf(contact), "sip:zoë%20@x;transport=tls");
        QCOMPARE(uriOf("sip:ann@x;tag=1"), "sip:ann@x");
        QCOMPARE(parameterOf(contact, "+g.3gpp.mcptt"), "");
        QCOMPARE(parameterOf(contact, "tag"), "7");
        QCOMPARE(parameterOf(contact, "ref"), "a;b,c");
        QVERIFY(!parameterOf(contact, "transport"));
        QVERIFY_FAILS(Malformed, uriOf("<sip:ann@x"));
        QVERIFY_FAILS(Malformed, uriOf("ann"));
        QCOMPARE(expiresOf({.headers = {{"Expires", "99999999999"}}}), 4294967295U);
        QVERIFY_FAILS(Malformed, expiresOf({.headers = {{"Expires", "soon"}}}));
    }

    void partsKeepTheirOctets()
    {
        const std::vector<BodyPart> all{{"application/xml;charset=utf-8", "p1@x", "", "\r\n<a/>\r\n--muster\r\n"},
                                        {"application/mikey", "", "binary", tests::binaryText(600)},
                                        {"text/plain", "", "", ""}};
        SipMessage message = sipRequest("MESSAGE", "sip:b@x", "sip:a@x");
        for (std::vector<BodyPart> parts = all; !parts.empty(); parts.pop_back()) {
            setBodyParts(message, parts);
            QCOMPARE(bodyPartsOf(read(toWire(message))), parts);
        }
        QCOMPARE(findPart(all, "Application/XML"), all.data());
        QVERIFY(!findPart(all, "application/sdp"));
    }

    void anotherMakersMultipartIsRead()
    {
        QCOMPARE(bodyPartsOf(multipart("preamble\r\n--b=; \r\ncontent-type: a/b\r\n\r\none\r\n--b=;x\r\n"
                                       "--b=;\r\n\r\ntwo\r\n--b=;--")),
                 std::vector<BodyPart>({{"a/b", "", "", "one\r\n--b=;x"}, {"", "", "", "two"}}));
        QVERIFY_FAILS(Malformed, bodyPartsOf(multipart("--b=;\r\n\r\ncut off")));
        QVERIFY_FAILS(Malformed,
                      bodyPartsOf(SipMessage{.headers = {{"c", "multipart/mixed"}}, .body = "--\r\n\r\n\r\n----"}));
        QVERIFY_FAILS(TooLarge,
                      bodyPartsOf(multipart(QByteArray("--b=;\r\n\r\na\r\n").repeated(65).toStdString() + "--b=;--")));
    }

    void bothSidesOfASubscriptionAgree_data()
    {
        QTest::addColumn<bool>("notifyOvertakes");
        QTest::newRow("200 first") << false;
        QTest::newRow("NOTIFY first") << true;
    }

    void bothSidesOfASubscriptionAgree()
    {
        QFETCH(const bool, notifyOvertakes);
        tests::SeededRandom random;
        SipDialog radio = SipDialog::start("sip:ann@x", "sip:gms@x", "<sip:ann@radio>;+g.3gpp.mcptt", random);
        SipMessage subscribe = radio.request("SUBSCRIBE");
        subscribe.headers.add("Record-Route", "<sip:far;lr>, <sip:near;lr>");
        QCOMPARE(SipDialog::idOf(subscribe), "");

        SipDialog site = SipDialog::accept(subscribe, "<sip:gms@site>", random);
        SipMessage notify = site.request("NOTIFY");
        notify.headers.add("Record-Route", "<sip:near;lr>, <sip:far;lr>");
        QCOMPARE(notify.uri, "sip:ann@radio");
        QCOMPARE(notify.headers.value("Route"), "<sip:far;lr>");
        QCOMPARE(SipDialog::idOf(notify), radio.id());
        if (!notifyOvertakes) {
            radio.receiveResponse(site.response(subscribe, 200));
        }
        radio.receiveRequest(notify);
        if (notifyOvertakes) {
            radio.receiveResponse(site.response(subscribe, 200));
        }

        const SipMessage refresh = radio.request("SUBSCRIBE");
        QCOMPARE(refresh.uri, "sip:gms@site");
        QCOMPARE(refresh.headers.items("Route"), std::vector<std::string>({"<sip:near;lr>", "<sip:far;lr>"}));
        site.receiveRequest(refresh);
        QVERIFY_FAILS(Replayed, site.receiveRequest(refresh));
        SipDialog other = SipDialog::accept(subscribe, "<sip:gms@other>", random);
        QVERIFY_FAILS(NotFound, radio.receiveRequest(other.request("NOTIFY")));
        subscribe.headers.remove("Contact");
        QVERIFY_FAILS(Malformed, SipDialog::accept(subscribe, "<sip:gms@site>", random));
    }
};

MUSTER_TEST(SipSyntaxTest)

} // namespace muster::transport

#include "sip_syntax_test.moc"
