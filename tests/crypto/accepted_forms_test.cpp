#include "crypto/aes.h"
#include "mikey/derivations.h"
#include "mikey/explanation.h"
#include "tests/crypto/octets.h"
#include "tests/crypto/test_domain.h"
#include "tests/support/runner.h"

namespace muster::tests {

using namespace mikey;

/// What other makers send and we do not. The parts that differ are spelt out here, not made by our writer.
class AcceptedFormsTest : public QObject {
    Q_OBJECT

    static constexpr const char* liveGmkContent = "00 00000001 0000000000 0000000000 0000 0001 00";

    struct Protection {
        std::string start = "43 0000000001 00000000 00"; ///< Message type, date, payload ID and sequence number
        std::uint8_t payloadIei = 0;
    };

    TestDomain m_domain;
    Envelope m_sent;

    /// Whatever the form, the key arrives, and the message writes back and is explained to its last octet.
    OpenedMessage receive(const Bytes& message, const Expectations& expectations = {.initiator = gmsUri})
    {
        OpenedMessage opened = m_domain.alice.open(message, expectations);
        [&] {
            QVERIFY(opened.key == m_sent.key);
            QCOMPARE(opened.keyId, m_sent.keyId);
            QCOMPARE(writeMessage(parseMessage(message)), message);
            const ExplainedField last = explainMessage(message).back();
            QCOMPARE(last.offset, message.size() - crypto::eccsiPointSize);
        }();
        return opened;
    }

    OpenedMessage receiveEdited(const TestDomain::Edit& edit) { return receive(m_domain.sealEdited(m_sent, edit)); }

    Bytes sealContent(const std::string& content, const Protection& protection)
    {
        return m_domain.sealEdited(m_sent, [&](IMessage& message) {
            const CsbId csbId = message.header.csbId;
            const Bytes iv = m_domain.random.bytes(16);
            Bytes data = joined({fromHex(protection.start + "01"), iv, csbId.bytes()});
            const Dpck dpck = deriveDpck(m_sent.key, KeyId(csbId));
            const Bytes sealed = crypto::aesGcmSeal(dpck.reveal(), iv, fromHex(content), data);
            data.push_back(protection.payloadIei);
            appendWithLength(data, sealed);
            payloadOf<ExtensionPayload>(message, "EXT 7").data = data;
        });
    }

    Bytes sealContent(const std::string& content) { return sealContent(content, Protection()); }

private slots:
    void init() { m_sent = m_domain.envelope(); }

    void keyParametersComeBareOrWrappedUnderAnyIei()
    {
        QCOMPARE(receive(sealContent(liveGmkContent)).format, KeyFormat::Standard);
        for (const std::string iei : {"79", "00", "ff"}) {
            const OpenedMessage opened = receive(sealContent(iei + "0014" + liveGmkContent));
            QCOMPARE(opened.format, KeyFormat::Wrapped);
            QCOMPARE(opened.parameters, KeyParameters());
        }
    }

    void messageTypeDatePayloadIdAndIeiMayBeAnything()
    {
        for (const Protection& protection :
             {Protection{"40 0000000000 00000000 00", 0x00}, Protection{"0a 0068e77800 00000000 00", 0x78},
              Protection{"ff ffffffffff 12345678 9a", 0xff}}) {
            QCOMPARE(receive(sealContent(liveGmkContent, protection)).parameters, KeyParameters());
        }
    }

    void statusZeroIsARevocation()
    {
        const Bytes message = sealContent("00 00000000 0000000000 0000000000 0000 0001 00");
        QVERIFY(receive(message).revoked);

        const OpenedMessage shared = receive(sealContent("00 80000002 0000000000 0000000000 0000 0001 00"));
        QVERIFY(shared.revoked && shared.parameters.sharedWithGateway);
    }

    void anAllZeroKeyIsARevocationWhateverItsStatus()
    {
        m_sent.key = SymmetricKey();
        m_sent.parameters.revoked = true;
        const OpenedMessage opened = receive(sealContent(liveGmkContent));
        QVERIFY(opened.revoked && !opened.parameters.revoked);
    }

    void neverIsZeroOrAllOnesAndOtherExpiriesAreKept()
    {
        const auto expiryOf = [this](const std::string& hex) {
            return receive(sealContent("00 00000001 0000000000" + hex + "0000 0001 00")).parameters.expiry;
        };
        QCOMPARE(expiryOf("0000000000"), std::nullopt);
        QCOMPARE(expiryOf("00ffffffff"), std::nullopt);
        QCOMPARE(expiryOf("0000000001"), fromUnixSeconds(1));
        QCOMPARE(expiryOf("ffffffffff"), fromUnixSeconds(0xffffffffff));
    }

    void groupsAreZeroOrMoreUnderAnyIeiAndTheRestIsReserved()
    {
        using Groups = std::vector<std::string>;
        const auto groupsOf = [this](const std::string& hex) {
            return receive(sealContent("00 00000001 0000000000 0000000000 0000" + hex)).parameters.groupIds;
        };
        QCOMPARE(groupsOf(""), Groups());
        QCOMPARE(groupsOf("0000"), Groups());
        QCOMPARE(groupsOf("0009 02 7b000161 00000162"), Groups({"a", "b"}));
        QCOMPARE(groupsOf("0005 01 7b000161 deadbeef"), Groups({"a"}));

        m_sent = m_domain.envelope(Purpose::Csk);
        QCOMPARE(receive(sealContent("02 00000001 0000000000 0000000000 0000 deadbeef")).parameters, KeyParameters());
    }

    void keyParametersTooShortToBeSealedAreInClear()
    {
        for (const std::size_t textSize : {0, 33}) {
            const std::string text(textSize, 'a');
            const OpenedMessage opened = receiveEdited([&](IMessage& message) {
                Bytes data = fromHex("01 00000001 0000000000 0000000000");
                appendWithLength(data, asBytes(text));
                payloadOf<ExtensionPayload>(message, "EXT 7").data = data;
            });
            QCOMPARE(opened.format, KeyFormat::Legacy);
            QCOMPARE(opened.parameters, KeyParameters{.text = text});
        }
    }

    void keyParametersMayBeLeftOut()
    {
        const OpenedMessage opened =
            receiveEdited([](IMessage& message) { message.payloads.erase(payloadNamed(message, "EXT 7")); });
        QVERIFY(opened.isGroupKey && !opened.revoked);
    }

    void theDraftsVendorIdExtensionIsRead()
    {
        const OpenedMessage opened = receiveEdited([this](IMessage& message) {
            const Bytes iv = m_domain.random.bytes(16);
            const Bytes plaintext = fromHex("00026162 ec91f68000000000 00000000 000146ee 0003010203 eeeeeeeeeeeeee");
            *payloadNamed(message, "EXT 7") = ExtensionPayload{
                ExtensionType::VendorId, joined({iv, crypto::aesCbcEncrypt(m_sent.key.reveal(), iv, plaintext)})};
        });
        QCOMPARE(opened.format, KeyFormat::Draft);
        QCOMPARE(opened.parameters,
                 KeyParameters({.revoked = true, .activation = m_domain.now, .text = "F", .groupIds = {"ab"}}));
    }

    void thePowerOfGMayBeHashedWithoutItsLeadingZeros()
    {
        m_sent.key = secretOf<SymmetricKey>("0061");
        const Bytes padded = m_domain.seal(m_sent);
        m_sent.style.padding = crypto::SakkePadding::Unpadded;
        const Bytes unpadded = m_domain.seal(m_sent);

        QVERIFY(parseMessage(padded).sakke().encapsulated != parseMessage(unpadded).sakke().encapsulated);
        receive(padded);
        receive(unpadded);
    }

    void theHintMayLackItsLeadingZeros()
    {
        m_sent.key = secretOf<SymmetricKey>("0001");
        receiveEdited([](IMessage& message) {
            Bytes& data = payloadOf<SakkePayload>(message, "SAKKE").encapsulated;
            QCOMPARE(data.at(crypto::sakkePointSize), 0);
            data.erase(data.begin() + crypto::sakkePointSize);
        });
    }

    void theSignatureMayLeaveOutItsOwnTypeAndLengthButNoMore()
    {
        const Bytes covered = signedPartOf(parseMessage(m_domain.seal(m_sent)));
        const auto signedWithout = [&](std::size_t octets) {
            return joined({covered, m_domain.gmsSignatureOn(slice(covered, 0, covered.size() - octets))});
        };
        receive(signedWithout(2));
        QVERIFY_FAILS(BadSignature, m_domain.alice.open(signedWithout(1)));
        QVERIFY_FAILS(BadSignature, m_domain.alice.open(signedWithout(3)));
    }

    void eitherPartyAloneMayBeHidden()
    {
        const Uid alice = m_domain.kms.uidOf(aliceUri, m_domain.gms.periodNumber());
        for (const IdentityPayload& hidden : {IdentityPayload{IdentityRole::InitiatorUid, copyOf(m_domain.gmsKeys.uid)},
                                              IdentityPayload{IdentityRole::ResponderUid, copyOf(alice)}}) {
            const OpenedMessage opened =
                receiveEdited([&](IMessage& message) { *payloadNamed(message, payloadName(hidden)) = hidden; });
            QCOMPARE(opened.initiator, gmsUri);
            QCOMPARE(opened.responder, aliceUri);
        }
    }

    void everyMapIsTakenWithOrWithoutAPolicy()
    {
        const CsbId csbId = parseMessage(m_domain.seal(m_sent)).header.csbId;
        const std::vector<CommonHeader> headers{
            {false, csbId, 0, MapType::Empty, {}},
            {false, csbId, 0, MapType::SrtpId, {}},
            {false, csbId, 2, MapType::SrtpId, fromHex("00 cafebabe 00000000  01 00000001 00000002")},
            {false, csbId, 0, MapType::GenericId, {}},
            {true, csbId, 2, MapType::GenericId, fromHex("04 00 01 00 0000 02abcd  05 00 82 0001 0004cafebabe 00")}};
        for (const CommonHeader& header : headers) {
            receiveEdited([&](IMessage& message) { message.header = header; });
            receiveEdited([&](IMessage& message) {
                message.header = header;
                message.payloads.insert(payloadNamed(message, "SAKKE"),
                                        {PolicyPayload{0, 0, fromHex("000106 010110 140110")}, PolicyPayload{1}});
            });
        }
    }

    void payloadsComeInAnyOrderAndUnknownExtensionsAreSkipped()
    {
        m_sent.style.sakkeToSelf = true;
        const auto reverse = [](IMessage& message) { std::ranges::reverse(message.payloads); };
        const auto extend = [](IMessage& message) {
            message.payloads.insert(payloadNamed(message, "EXT 7"),
                                    {ExtensionPayload{ExtensionType{200}, {}},
                                     ExtensionPayload{ExtensionType::VendorId, fromHex("abcdef")}});
        };
        QCOMPARE(receiveEdited(reverse).parameters, m_sent.parameters);
        QCOMPARE(receiveEdited(extend).parameters, m_sent.parameters);
    }

    void hiddenIdentitiesMayBeOfAPeriodOtherThanTs()
    {
        const Instant nextPeriod = m_domain.kms.periods().startOf(m_domain.gms.periodNumber() + 1);
        const auto postdate = [nextPeriod](IMessage& message) {
            payloadOf<TimestampPayload>(message, "T").ntpUtc = toNtpTimestamp(nextPeriod);
        };
        QVERIFY_FAILS(BadSignature, m_domain.alice.open(m_domain.sealEdited(m_sent, postdate)));

        m_sent.style.hideIdentities = true;
        const OpenedMessage opened = receiveEdited(postdate);
        QCOMPARE(opened.initiator, gmsUri);
        QCOMPARE(opened.time, nextPeriod);
    }
};

MUSTER_TEST(AcceptedFormsTest)

} // namespace muster::tests

#include "accepted_forms_test.moc"
