#include "crypto/aes.h"
#include "mikey/derivations.h"
#include "mikey/explanation.h"
#include "tests/crypto/octets.h"
#include "tests/crypto/test_domain.h"
#include "tests/support/runner.h"

namespace muster::tests {

using namespace mikey;

class DamagedMessageTest : public QObject {
    Q_OBJECT

    TestDomain m_domain;
    const Envelope m_sent = m_domain.envelope();
    const Bytes m_message = m_domain.seal(m_sent);
    const CsbId m_csbId = parseMessage(m_message).header.csbId;
    const Bytes m_parameters = parseMessage(m_message).extension(ExtensionType::KeyParameters)->data;

    /// The damage is the sender's own, so the signature is good.
    OpenedMessage openEdited(const TestDomain::Edit& edit)
    {
        return m_domain.alice.open(m_domain.sealEdited(m_sent, edit));
    }

    OpenedMessage openWithSakke(const Bytes& data)
    {
        return openEdited([&](IMessage& message) { *payloadNamed(message, "SAKKE") = SakkePayload{data}; });
    }

    OpenedMessage openWithExtension(ExtensionType type, const Bytes& data)
    {
        return openEdited([&](IMessage& message) { *payloadNamed(message, "EXT 7") = ExtensionPayload{type, data}; });
    }

    ReadKeyParameters openContent(ByteView content) const
    {
        const Bytes header = slice(m_parameters, 0, 32);
        Bytes data = joined({header, Bytes{0}});
        appendWithLength(data, crypto::aesGcmSeal(deriveDpck(m_sent.key, KeyId(m_csbId)).reveal(),
                                                  slice(header, 12, 16), content, header));
        return openKeyParameters(data, m_sent.key, m_csbId);
    }

    static QStringList reasonsForDamageTo(const ExplainedField& field)
    {
        const QString name = QString::fromStdString(field.payload + ' ' + field.field);
        static const QStringList constants{"HDR version",         "HDR data type",       "T type",
                                           "RAND length",         "SAKKE parameter set", "SAKKE ID scheme",
                                           "SIGN type and length"};
        if (constants.contains(name)) {
            return {"unsupported"};
        }
        if (name == "IDRkmsi URI" || name == "IDRkmsr URI") {
            return {"unknown_kms"};
        }
        // The V flag may have either value, and so may the lowest bit of the map type.
        if (name == "HDR V and PRF" || name == "HDR map type") {
            return {"bad_signature", "unsupported"};
        }
        if (field.field == "role" || name == "HDR crypto sessions") {
            return {"malformed"};
        }
        // After one of these, the reader takes other octets for the next field.
        if (field.field == "next payload" || field.field == "length") {
            return {"malformed", "unsupported"};
        }
        return {"bad_signature"};
    }

private slots:
    void everyTruncationIsMalformed()
    {
        QVERIFY(m_domain.alice.open(m_message).key == m_sent.key);
        for (std::size_t size = 0; size < m_message.size(); ++size) {
            QVERIFY_FAILS(Malformed, m_domain.alice.open(slice(m_message, 0, size)));
        }
    }

    void trailingOctetsAreMalformed()
    {
        QVERIFY_FAILS(Malformed, m_domain.alice.open(joined({m_message, Bytes{0}})));
        QVERIFY_FAILS(Malformed, m_domain.alice.open(joined({m_message, m_message})));
    }

    void everyFlippedBitFailsForTheReasonThatFitsItsField()
    {
        std::size_t covered = 0;
        for (const ExplainedField& field : explainMessage(m_message)) {
            const QStringList expected = reasonsForDamageTo(field);
            for (std::size_t bit = 0; bit < 8 * field.length; ++bit) {
                const Bytes damaged = withBitFlipped(m_message, 8 * field.offset + bit);
                const QString reason = failureOf([&] { m_domain.alice.open(damaged); });
                QVERIFY2(expected.contains(reason), qPrintable(QString("%1 %2, bit %3: %4")
                                                                   .arg(field.payload.c_str(), field.field.c_str(),
                                                                        QString::number(bit), reason)));
            }
            covered += field.length;
        }
        QCOMPARE(covered, m_message.size());
    }

    void aMissingOrRepeatedPayloadIsMalformed()
    {
        const IMessage whole = parseMessage(m_message);
        for (const Payload& payload : whole.payloads) {
            IMessage repeated = whole;
            repeated.payloads.push_back(payload);
            QVERIFY_FAILS(Malformed, m_domain.alice.open(writeMessage(repeated)));

            IMessage lacking = whole;
            lacking.payloads.erase(payloadNamed(lacking, payloadName(payload)));
            // Key parameters are optional, but stripping them must not turn a revocation into a key.
            QCOMPARE(failureOf([&] { m_domain.alice.open(writeMessage(lacking)); }),
                     payloadName(payload) == "EXT 7" ? "bad_signature" : "malformed");
        }
    }

    void aMessageWithoutASignatureIsMalformed()
    {
        const std::size_t signOffset = m_message.size() - 2 - crypto::eccsiSignatureSize;
        const std::size_t lastNext = signOffset - m_parameters.size() - 4;
        QCOMPARE(m_message[lastNext], 4);
        QVERIFY_FAILS(Malformed, m_domain.alice.open(withOctet(slice(m_message, 0, signOffset), lastNext, 0)));
    }

    void aPartyIsNamedOrHiddenButNotBoth()
    {
        const IdentityPayload uid{IdentityRole::InitiatorUid, copyOf(m_domain.gmsKeys.uid)};
        const IdentityPayload uidAsText{IdentityRole::InitiatorUid, copyOf(asBytes(toBase64(m_domain.gmsKeys.uid)))};
        QVERIFY_FAILS(Malformed, openEdited([&](IMessage& message) { message.payloads.emplace_back(uid); }));
        QVERIFY_FAILS(Malformed, openEdited([&](IMessage& message) { *payloadNamed(message, "IDRi") = uidAsText; }));
    }

    void aGoodSignatureDoesNotExcuseBadSakkeData()
    {
        const Bytes good = parseMessage(m_message).sakke().encapsulated;
        const Bytes ofOrderTwo = withOctet(Bytes(good.size()), 0, 4);
        const Bytes forBob = m_domain.kms.pubEncKey.encapsulate(
            crypto::Ssv(m_sent.key.reveal()), m_domain.kms.uidOf(bobUri, m_domain.gms.periodNumber()));

        QVERIFY_FAILS(Malformed, openWithSakke({}));
        QVERIFY_FAILS(Malformed, openWithSakke(joined({good, Bytes{0}})));
        QVERIFY_FAILS(Malformed, openWithSakke(withBitFlipped(good, 100)));
        QVERIFY_FAILS(CannotDecrypt, openWithSakke(ofOrderTwo));
        QVERIFY_FAILS(CannotDecrypt, openWithSakke(withLastBitFlipped(good)));
        QVERIFY_FAILS(CannotDecrypt, openWithSakke(forBob));
    }

    void aGoodSignatureDoesNotExcuseBadKeyParameters()
    {
        const Bytes underAnotherKey = sealKeyParameters({}, KeyFormat::Standard, m_domain.random.secret<SymmetricKey>(),
                                                        m_csbId, m_domain.now, m_domain.random);
        QVERIFY_FAILS(CannotDecrypt, openWithExtension(ExtensionType::KeyParameters, underAnotherKey));
        QVERIFY_FAILS(CannotDecrypt,
                      openEdited([&](IMessage& message) { message.header.csbId = CsbId(m_sent.keyId); }));
        QVERIFY_FAILS(Malformed, openWithExtension(ExtensionType::KeyParameters, Bytes(16)));
        QVERIFY_FAILS(Malformed, openWithExtension(ExtensionType::VendorId, Bytes(47)));
    }

    void anUndefinedPurposeTagIsUnsupported()
    {
        QVERIFY_FAILS(Unsupported, openEdited([](IMessage& message) {
                          message.header.csbId = CsbId(0x70000001);
                          message.payloads.erase(payloadNamed(message, "EXT 7"));
                      }));
    }

    void sealedKeyParametersNoticeEveryChangeButToTheirIei()
    {
        const auto reasonAt = [](std::size_t offset) {
            switch (offset) {
            case 11: return "unsupported";
            case 32: return "no error";
            case 33:
            case 34: return "malformed";
            default: return "cannot_decrypt";
            }
        };
        for (std::size_t bit = 0; bit < 8 * m_parameters.size(); ++bit) {
            QCOMPARE(failureOf([&] { openKeyParameters(withBitFlipped(m_parameters, bit), m_sent.key, m_csbId); }),
                     reasonAt(bit / 8));
        }
        for (std::size_t size = 0; size < m_parameters.size(); ++size) {
            QVERIFY_FAILS(Malformed, openKeyParameters(slice(m_parameters, 0, size), m_sent.key, m_csbId));
        }
        QVERIFY_FAILS(Malformed, openKeyParameters(joined({m_parameters, Bytes{0}}), m_sent.key, m_csbId));
    }

    // They are then short enough to be taken for the older form, which is in clear.
    void sealedKeyParametersCutVeryShortAreNotReadAsClearText()
    {
        for (const KeyFormat format : {KeyFormat::Standard, KeyFormat::Wrapped}) {
            ScriptedRandom iv{Bytes(16)};
            const Bytes data = sealKeyParameters({}, format, m_sent.key, m_csbId, m_domain.now, iv);
            for (std::size_t size = 0; size < 51; ++size) {
                QVERIFY_FAILS(Malformed, openKeyParameters(slice(data, 0, size), m_sent.key, m_csbId));
            }
        }
    }

    void contentThatIsCutShortOrMiscountedIsMalformed()
    {
        const std::string upToGroups = "00 00000001 0000000000 0000000000 000146";
        const Bytes content = fromHex(upToGroups + "0005 01 7b000161");
        QCOMPARE(openContent(content).parameters, KeyParameters({.text = "F", .groupIds = {"a"}}));
        for (std::size_t size = 0; size < content.size(); ++size) {
            QCOMPARE(failureOf([&] { openContent(slice(content, 0, size)); }),
                     size == fromHex(upToGroups).size() ? "no error" : "malformed");
        }
        QVERIFY_FAILS(Malformed, openContent(fromHex(upToGroups + "0005 02 7b000161")));
        QVERIFY_FAILS(Malformed, openContent(fromHex(upToGroups + "0005 00 7b000161")));
    }

    void everyTruncationOfTheDraftFormIsMalformed()
    {
        const Bytes data = sealDraftKeyParameters(m_sent.parameters, m_sent.key, m_domain.random);
        for (std::size_t size = 0; size < data.size(); ++size) {
            QVERIFY_FAILS(Malformed, openDraftKeyParameters(slice(data, 0, size), m_sent.key));
        }
    }

    void aDamagedSakkeToSelfIsMalformed()
    {
        const Bytes data = writeSakkeToSelf(parseMessage(m_message).sakke());
        QCOMPARE(writeSakkeToSelf(parseSakkeToSelf(data)), data);
        for (std::size_t size = 0; size < data.size(); ++size) {
            QVERIFY_FAILS(Malformed, parseSakkeToSelf(slice(data, 0, size)));
        }
        QVERIFY_FAILS(Malformed, parseSakkeToSelf(joined({data, Bytes{0}})));
    }
};

MUSTER_TEST(DamagedMessageTest)

} // namespace muster::tests

#include "damaged_message_test.moc"
