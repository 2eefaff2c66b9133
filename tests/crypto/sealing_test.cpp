#include "crypto/aes.h"
#include "mikey/derivations.h"
#include "tests/crypto/octets.h"
#include "tests/crypto/test_domain.h"
#include "tests/support/runner.h"

#include <future>

namespace muster::tests {

using namespace mikey;
using namespace std::chrono_literals;

class SealingTest : public QObject {
    Q_OBJECT

    TestDomain m_domain;

    static std::string layoutOf(ByteView message)
    {
        std::string names;
        for (const Payload& payload : parseMessage(message).payloads) {
            names += payloadName(payload) + ';';
        }
        return names;
    }

    static Bytes extensionOf(ByteView message, ExtensionType type)
    {
        return parseMessage(message).extension(type)->data;
    }

    /// Decrypted by the offsets of clause 8.5.4, and not by our reader.
    static std::string plaintextOf(ByteView data, const SymmetricKey& key)
    {
        const Dpck dpck = deriveDpck(key, KeyId::fromHex(toHex(data.subspan(28, 4))));
        return hexOf(crypto::aesGcmOpen(dpck.reveal(), data.subspan(12, 16), data.subspan(35), data.first(32)));
    }

private slots:
    void aGmkReachesItsMemberWithAllItsParameters()
    {
        Envelope sent = m_domain.envelope();
        sent.time += 123ms;
        sent.parameters = {.sharedWithGateway = true,
                           .activation = m_domain.now + 1h,
                           .expiry = m_domain.now + 48h,
                           .text = "Équipe süd",
                           .groupIds = {fireUri, "sip:harbour@example.org"}};

        const OpenedMessage opened = m_domain.alice.open(m_domain.seal(sent), {.initiator = gmsUri});

        QVERIFY(opened.key == sent.key);
        QCOMPARE(opened.keyId, sent.keyId);
        QCOMPARE(GukId(opened.csbId), gukIdOf(GmkId(sent.keyId), Gmk(sent.key.reveal()), aliceUri));
        QCOMPARE(opened.rand, sent.rand);
        QCOMPARE(opened.time, sent.time);
        QCOMPARE(opened.parameters, sent.parameters);
        QCOMPARE(opened.initiator, gmsUri);
        QCOMPARE(opened.responder, aliceUri);
        QCOMPARE(opened.initiatorKms, "kms.example.org");
        QVERIFY(opened.isGroupKey && !opened.revoked);
    }

    void everyOtherKindOfKeyGoesUnderItsOwnId()
    {
        for (const Purpose purpose :
             {Purpose::Pck, Purpose::Csk, Purpose::Spk, Purpose::Mkfc, Purpose::Mscck, Purpose::Musik}) {
            Envelope sent = m_domain.envelope(purpose);
            if (purpose == Purpose::Mkfc || purpose == Purpose::Musik) {
                sent.parameters.groupIds = {fireUri};
            }
            const OpenedMessage opened = m_domain.alice.open(m_domain.seal(sent));
            QVERIFY(opened.key == sent.key && !opened.isGroupKey);
            QCOMPARE(opened.keyId, sent.keyId);
            QCOMPARE(opened.csbId, CsbId(sent.keyId));
            QCOMPARE(opened.parameters, sent.parameters);
        }
    }

    void everyStyleOpensAndWritesBack()
    {
        for (const KeyFormat format : {KeyFormat::Standard, KeyFormat::Wrapped, KeyFormat::Draft}) {
            for (const bool hidden : {false, true}) {
                Envelope sent = m_domain.envelope();
                sent.parameters.text = "Fire";
                sent.parameters.activation = m_domain.now + 1h;
                sent.style = {.format = format, .hideIdentities = hidden, .sakkeToSelf = hidden};
                const Bytes message = m_domain.seal(sent);

                const OpenedMessage opened = m_domain.alice.open(message, {.initiator = gmsUri});

                QVERIFY(opened.key == sent.key);
                QCOMPARE(opened.keyId, sent.keyId);
                QCOMPARE(opened.format, format);
                QCOMPARE(opened.parameters, sent.parameters);
                QCOMPARE(asText(message).find("alice") == std::string_view::npos, hidden);
                QCOMPARE(writeMessage(parseMessage(message)), message);
            }
        }
    }

    void whatWeSendIsWhatMostReceiversRead()
    {
        Envelope sent = m_domain.envelope();
        sent.parameters = {.expiry = fromUnixSeconds(0x70000000), .text = "A", .groupIds = {"g"}};
        const Bytes message = m_domain.seal(sent);
        const IMessage parsed = parseMessage(message);
        const std::string gukId = parsed.header.csbId.toHex();
        const Bytes data = extensionOf(message, ExtensionType::KeyParameters);

        QCOMPARE(toHex(slice(message, 0, 20)), "011a0501" + gukId + "0001" + "0b00ec91f68000000000");
        QCOMPARE(layoutOf(message), "T;RAND;IDRi;IDRr;IDRkmsi;IDRkmsr;SAKKE;EXT 7;");
        QCOMPARE(asText(parsed.identity(IdentityRole::Initiator)->identity), gmsUri);
        QCOMPARE(asText(parsed.identity(IdentityRole::Responder)->identity), aliceUri);
        QCOMPARE(toHex(slice(data, 0, 12)), "430068e77800000000000001");
        QCOMPARE(toHex(slice(data, 28, 5)), gukId + "00");
        QCOMPARE(fromHex(plaintextOf(data, sent.key)),
                 fromHex("00 00000001 0000000000 0070000000 000141 0005017b000167"));
        const Bytes covered = slice(message, 0, message.size() - 129);
        QVERIFY(toHex(covered).ends_with("2081"));
        QVERIFY(m_domain.kms.pubAuthKey.verify(m_domain.gmsKeys.uid, covered, parsed.signature));
    }

    void theWrappedFormatHasTheNumbersThatOpenMcxRequires()
    {
        Envelope sent = m_domain.envelope(Purpose::Csk);
        sent.style.format = KeyFormat::Wrapped;
        const Bytes data = extensionOf(m_domain.seal(sent), ExtensionType::KeyParameters);

        QCOMPARE(data[0], 0x0a);
        QCOMPARE(data[32], 0x78);
        QCOMPARE(fromHex(plaintextOf(data, sent.key)), fromHex("79 0011 02 00000001 0000000000 0000000000 0000"));
    }

    void theDraftFormatIsPaddedAsciiUnderCbc()
    {
        const auto key = m_domain.random.secret<SymmetricKey>();
        const Bytes iv(16, 0x11);
        ScriptedRandom padding{fromHex("aa"), fromHex("bbbbbb"), fromHex("cccccccc"), iv};

        const Bytes data =
            sealDraftKeyParameters({.activation = m_domain.now, .text = "Süd", .groupIds = {"g"}}, key, padding);

        QCOMPARE(slice(data, 0, 16), iv);
        QCOMPARE(copyOf(crypto::aesCbcDecrypt(key.reveal(), iv, ByteView(data).subspan(16)).reveal()),
                 fromHex("000167aa ec91f68000000000 00000001 0003533f64bbbbbb 00020000 cccccccc"));
    }

    void aDraftKeyThatStartsAsTheNtpEraWrapsIsNotActiveAtOnce()
    {
        const auto key = m_domain.random.secret<SymmetricKey>();
        const KeyParameters parameters{.activation = fromNtpTimestamp(0)};
        QCOMPARE(openDraftKeyParameters(sealDraftKeyParameters(parameters, key, m_domain.random), key), parameters);
    }

    void aDraftKeyThatNamesAGroupIsSaltedWhateverItsTag()
    {
        Envelope sent = m_domain.envelope();
        sent.keyId = KeyId::fresh(DraftPurpose::SrtcpOnly, m_domain.random);
        sent.style.format = KeyFormat::Draft;

        const OpenedMessage opened = m_domain.alice.open(m_domain.seal(sent));

        QVERIFY(opened.isGroupKey && opened.csbId != CsbId(sent.keyId));
        QCOMPARE(opened.keyId, sent.keyId);
    }

    void aRevocationCarriesTheKeyAgainOrInTheDraftFormatZeros()
    {
        for (const KeyFormat format : {KeyFormat::Standard, KeyFormat::Wrapped, KeyFormat::Draft}) {
            Envelope sent = m_domain.envelope();
            sent.parameters.revoked = true;
            sent.style.format = format;

            const OpenedMessage opened = m_domain.alice.open(m_domain.seal(sent));

            QVERIFY(opened.revoked && opened.parameters.revoked);
            QCOMPARE(opened.keyId, sent.keyId);
            QVERIFY(opened.key == (format == KeyFormat::Draft ? SymmetricKey() : sent.key));
        }
    }

    void theSenderCanOpenItsOwnMessageOnlyBySakkeToSelf()
    {
        const Opener gms({m_domain.kms}, {m_domain.gmsKeys});
        Envelope sent = m_domain.envelope();
        QVERIFY_FAILS(NotForThisKey, gms.open(m_domain.seal(sent), {.acceptOwnMessage = true}));

        sent.style = {.hideIdentities = true, .sakkeToSelf = true};
        const Bytes message = m_domain.seal(sent);
        QVERIFY(layoutOf(message).ends_with("SAKKE;EXT 7;EXT 6;"));
        QCOMPARE(extensionOf(message, ExtensionType::SakkeToSelf).size(), 278U);
        QVERIFY_FAILS(NotForThisKey, gms.open(message, {.candidates = {aliceUri}}));
        // Without the responder's URI there is no salt, and so no GMK-ID.
        QVERIFY_FAILS(NotForThisKey, gms.open(message, {.acceptOwnMessage = true}));

        const OpenedMessage opened = gms.open(message, {.candidates = {bobUri, aliceUri}, .acceptOwnMessage = true});
        QVERIFY(opened.key == sent.key);
        QCOMPARE(opened.keyId, sent.keyId);
        QCOMPARE(opened.responder, aliceUri);
    }

    void aBatchGivesEachMemberTheSameGmkUnderItsOwnGukId()
    {
        std::vector envelopes(2, m_domain.envelope());
        envelopes[1].responder = bobUri;

        const std::vector<Bytes> messages = m_domain.gms.seal(envelopes, m_domain.kms, m_domain.random);

        const OpenedMessage forAlice = m_domain.alice.open(messages.at(0));
        const OpenedMessage forBob = m_domain.openerOf(bobUri).open(messages.at(1));
        QVERIFY(forAlice.key == forBob.key && forAlice.keyId == forBob.keyId && forAlice.csbId != forBob.csbId);
        QVERIFY_FAILS(NotForThisKey, m_domain.alice.open(messages[1]));
    }

    void eachPartyUsesItsOwnKmsAndKeyPeriods()
    {
        TestDomain partner("kms.partner.example", 2, {.length = 86'400, .offset = 100});
        const Envelope sent = m_domain.envelope();
        const Bytes message = m_domain.gms.seal(sent, partner.kms, m_domain.random);

        const OpenedMessage opened = Opener({partner.kms, m_domain.kms}, {partner.keySetOf(aliceUri)}).open(message);

        QVERIFY(opened.key == sent.key);
        QCOMPARE(opened.initiatorKms, m_domain.kms.uri);
        QVERIFY_FAILS(UnknownKms, partner.alice.open(message));
        QVERIFY_FAILS(UnknownKms, m_domain.alice.open(message));
        QVERIFY_FAILS(NotForThisKey, Opener({partner.kms, m_domain.kms}, {m_domain.keySetOf(aliceUri)}).open(message));
    }

    void aKmsWithTheSameNameAndOtherKeysIsNotBelieved()
    {
        TestDomain namesake(m_domain.kms.uri, 3);
        const Bytes message = namesake.gms.seal(namesake.envelope(), m_domain.kms, namesake.random);
        QVERIFY_FAILS(BadSignature, m_domain.alice.open(message));
    }

    void aMemberCannotPassForTheGmsNamedOrHidden()
    {
        const Sealer bob(m_domain.kms, m_domain.keySetOf(bobUri));
        for (const bool hidden : {false, true}) {
            Envelope sent = m_domain.envelope();
            sent.style.hideIdentities = hidden;
            const Bytes message = bob.seal(sent, m_domain.kms, m_domain.random);

            QVERIFY_FAILS(WrongSigner, m_domain.alice.open(message, {.initiator = gmsUri}));
            QCOMPARE(m_domain.alice.open(message).initiator.has_value(), !hidden);
            QCOMPARE(m_domain.alice.open(message, {.candidates = {gmsUri, bobUri}}).initiator, bobUri);
        }
    }

    void theTimeOfSendingChoosesTheKeySet()
    {
        const Sealer nextGms(m_domain.kms, m_domain.keySetOf(gmsUri, 1));
        const Opener aliceAhead({m_domain.kms}, {m_domain.keySetOf(aliceUri), m_domain.keySetOf(aliceUri, 1)});
        Envelope sent = m_domain.envelope();
        sent.time = m_domain.kms.periods().startOf(nextGms.periodNumber());
        const Bytes message = nextGms.seal(sent, m_domain.kms, m_domain.random);

        QVERIFY(aliceAhead.open(message).key == sent.key);
        QVERIFY_FAILS(Expired, m_domain.alice.open(message));
        QVERIFY_FAILS(Expired, m_domain.seal(sent));
        sent.time -= 1ms;
        QVERIFY(aliceAhead.open(m_domain.seal(sent)).key == sent.key);
    }

    void messagesStillOpenAfter2036()
    {
        constexpr int periodsIn20Years = 243;
        const Sealer gms(m_domain.kms, m_domain.keySetOf(gmsUri, periodsIn20Years));
        const Opener alice({m_domain.kms}, {m_domain.keySetOf(aliceUri, periodsIn20Years)});
        Envelope sent = m_domain.envelope();
        sent.time = m_domain.kms.periods().startOf(gms.periodNumber());

        QCOMPARE(alice.open(gms.seal(sent, m_domain.kms, m_domain.random)).time, sent.time);
    }

    void whatCannotBeSaidIsNotSealed()
    {
        const auto sealWith = [this](const auto& change) {
            Envelope envelope = m_domain.envelope();
            change(envelope);
            return m_domain.seal(envelope);
        };
        const auto sealDraftFor = [&](const std::vector<std::string>& groups, std::uint32_t keyId) {
            return sealWith([&](Envelope& e) {
                e.style.format = KeyFormat::Draft;
                e.parameters.groupIds = groups;
                e.keyId = KeyId(keyId);
            });
        };
        QVERIFY_FAILS(InvalidKey, sealWith([](Envelope& e) { e.key = SymmetricKey(); }));
        QVERIFY_FAILS(InvalidKey, sealWith([](Envelope& e) { e.keyId = KeyId(0x70000001); }));
        QVERIFY_FAILS(InvalidValue, sealWith([](Envelope& e) { e.responder.clear(); }));
        QVERIFY_FAILS(InvalidValue, sealWith([](Envelope& e) { e.keyId = KeyId(0x20000001); }));
        QVERIFY_FAILS(InvalidValue, sealWith([](Envelope& e) { e.style.format = KeyFormat::Legacy; }));
        QVERIFY_FAILS(InvalidValue, sealWith([](Envelope& e) { e.parameters.expiry = fromUnixSeconds(0); }));
        QVERIFY_FAILS(InvalidValue, sealWith([](Envelope& e) { e.parameters.groupIds.resize(256, fireUri); }));
        QVERIFY_FAILS(InvalidValue, sealWith([](Envelope& e) { e.parameters.groupIds = {""}; }));
        QVERIFY_FAILS(TooLarge, sealWith([](Envelope& e) { e.parameters.text.resize(65'500, 'a'); }));
        QVERIFY_FAILS(InvalidValue, sealDraftFor({fireUri, fireUri}, 1));
        QVERIFY_FAILS(InvalidValue, sealDraftFor({""}, 0x10000001));
        QVERIFY_FAILS(InvalidKey, sealDraftFor({fireUri}, 0x40000001));
    }

    void aKeySetWithAPartOfAnotherIsRefused()
    {
        const KeySet alice = m_domain.keySetOf(aliceUri);
        const KeySet bob = m_domain.keySetOf(bobUri);
        const KeySet later = m_domain.keySetOf(aliceUri, 1);
        const auto mixed = [&alice](auto part, const KeySet& other) {
            KeySet keySet = alice;
            keySet.*part = other.*part;
            return keySet;
        };
        checkKeySet(alice, m_domain.kms);
        QVERIFY_FAILS(InvalidKey, checkKeySet(mixed(&KeySet::uri, bob), m_domain.kms));
        QVERIFY_FAILS(InvalidKey, checkKeySet(mixed(&KeySet::periodNumber, later), m_domain.kms));
        QVERIFY_FAILS(InvalidKey, checkKeySet(mixed(&KeySet::rsk, bob), m_domain.kms));
        QVERIFY_FAILS(InvalidKey, checkKeySet(mixed(&KeySet::ssk, bob), m_domain.kms));
        QVERIFY_FAILS(InvalidKey, checkKeySet(mixed(&KeySet::pvt, bob), m_domain.kms));
        QVERIFY_FAILS(InvalidKey, Sealer(m_domain.kms, mixed(&KeySet::uri, bob)));
        QVERIFY_FAILS(InvalidKey, Sealer(m_domain.kms, mixed(&KeySet::ssk, bob)));
        QVERIFY_FAILS(InvalidKey, Opener({m_domain.kms}, {mixed(&KeySet::uid, bob)}));
    }

    void aKmsRefusesACertificateThatIsUnsoundOrNotItsOwn()
    {
        QVERIFY_FAILS(InvalidValue, m_domain.secrets.certificate("", 100));
        QVERIFY_FAILS(InvalidValue, m_domain.secrets.certificate("kms", 100, 100));
        QVERIFY_FAILS(InvalidKey,
                      issueKeySet(KmsSecrets::generate(m_domain.random), m_domain.kms, aliceUri, 1, m_domain.random));
    }

    void threadsMayShareASealerAndAnOpener()
    {
        const auto sendKeys = [this] {
            return std::ranges::all_of(std::array{Purpose::Gmk, Purpose::Csk, Purpose::Pck}, [this](Purpose purpose) {
                const Envelope sent = m_domain.envelope(purpose);
                return m_domain.alice.open(m_domain.seal(sent)).key == sent.key;
            });
        };
        std::array<std::future<bool>, 4> threads;
        std::ranges::generate(threads, [&] { return std::async(std::launch::async, sendKeys); });
        for (std::future<bool>& allArrived : threads) {
            QVERIFY(allArrived.get());
        }
    }
};

MUSTER_TEST(SealingTest)

} // namespace muster::tests

#include "sealing_test.moc"
