#include "mikey/explanation.h"
#include "mikey/i_message.h"
#include "tests/crypto/octets.h"
#include "tests/crypto/test_domain.h"
#include "tests/support/runner.h"

namespace muster::tests {

using namespace mikey;

class MessageTextTest : public QObject {
    Q_OBJECT

    TestDomain m_domain;
    /// With every kind of payload.
    const Bytes m_message = m_domain.sealEdited(m_domain.envelope(), [this](IMessage& message) {
        message.header.sessionCount = 1;
        message.header.mapType = MapType::GenericId;
        message.header.map = fromHex("04 00 01 00 0000 04 0df9bc39");
        *payloadNamed(message, "IDRi") = IdentityPayload{IdentityRole::InitiatorUid, copyOf(m_domain.gmsKeys.uid)};
        message.payloads.insert(payloadNamed(message, "SAKKE"), PolicyPayload{0, 0, fromHex("000106 140110")});
    });

    static std::string valueOf(ByteView message, std::string_view payload, std::string_view name)
    {
        for (const ExplainedField& field : explainMessage(message)) {
            if (field.payload == payload && field.field == name) {
                return field.value;
            }
        }
        return "no such field";
    }

    static bool isExplainedWholeInPrintableText(ByteView message)
    {
        std::size_t offset = 0;
        for (const ExplainedField& field : explainMessage(message)) {
            if (field.offset != offset ||
                !std::ranges::all_of(field.value, [](char c) { return c >= ' ' && c <= '~'; })) {
                return false;
            }
            offset += field.length;
        }
        return offset == message.size();
    }

private slots:
    void aMessageIsReadHoweverItWasSaved()
    {
        const std::string base64 = toBase64(m_message);
        for (const std::string& text : {std::string(asText(m_message)), toHex(m_message), base64, "mikey " + base64,
                                        "a=key-mgmt:mikey " + base64 + "\r\n",
                                        "\xef\xbb\xbf " + base64.substr(0, 76) + "\r\n" + base64.substr(76)}) {
            QCOMPARE(decodeMessage(asBytes(text)), m_message);
        }
    }

    void textThatHoldsNoMessageIsRefused()
    {
        for (const char* text : {"", " \n", "mikey ", "011a0", "ARoFA", "ARo*"}) {
            QVERIFY_FAILS(Malformed, decodeMessage(asBytes(text)));
        }
    }

    void theExplanationNamesWhatAPersonLooksFor()
    {
        QVERIFY(isExplainedWholeInPrintableText(m_message));
        QCOMPARE(valueOf(m_message, "HDR", "CSB ID"), toHex(slice(m_message, 4, 4)) + " (GUK-ID)");
        QCOMPARE(valueOf(m_message, "HDR", "SPI"), "0df9bc39");
        QCOMPARE(valueOf(m_message, "T", "time"), "2025-10-09T08:53:20Z");
        QCOMPARE(valueOf(m_message, "IDRi", "UID"), toHex(m_domain.gmsKeys.uid));
        QCOMPARE(valueOf(m_message, "IDRr", "URI"), aliceUri);
        QCOMPARE(valueOf(m_message, "SP 0", "parameter 20 (AEAD tag length)"), "16");
        QCOMPARE(valueOf(m_message, "EXT 7", "algorithm"), "1 (AES-128-GCM)");
        QCOMPARE(valueOf(m_message, "SIGN", "PVT"), toHex(m_domain.gmsKeys.pvt));
    }

    void anIdentityCannotSteerATerminal()
    {
        Envelope sent = m_domain.envelope();
        sent.responder = "sip:\x1b[2J\\\n\xff";
        const Bytes message = m_domain.seal(sent);
        const std::string harmless = R"(sip:\x1b[2J\x5c\x0a\xff)";

        QCOMPARE(valueOf(message, "IDRr", "URI"), harmless);
        try {
            m_domain.alice.open(message);
            QFAIL("A message for somebody else was opened.");
        } catch (const Error& error) {
            QVERIFY(error.cause().find(harmless) != std::string::npos);
        }
    }

    void whateverStillParsesAfterAFlippedBitWritesBackAndIsExplained()
    {
        std::size_t parsed = 0;
        for (std::size_t bit = 0; bit < 8 * m_message.size(); ++bit) {
            const Bytes damaged = withBitFlipped(m_message, bit);
            const QString reason = failureOf([&] { parseMessage(damaged); });
            if (reason != "no error") {
                QVERIFY2(reason == "malformed" || reason == "unsupported", qPrintable(reason));
                continue;
            }
            QCOMPARE(writeMessage(parseMessage(damaged)), damaged);
            QVERIFY2(isExplainedWholeInPrintableText(damaged), qPrintable(QString::number(bit)));
            ++parsed;
        }
        QVERIFY(parsed > 8 * crypto::sakkeEncapsulatedSize);
    }
};

MUSTER_TEST(MessageTextTest)

} // namespace muster::tests

#include "message_text_test.moc"
