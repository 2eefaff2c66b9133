#include "crypto/hash.h"
#include "tests/crypto/rfc_examples.h"
#include "tests/crypto/test_domain.h"
#include "tests/crypto/wolfssl_peer.h"
#include "tests/support/runner.h"

namespace muster::tests {

using namespace crypto;

class WolfsslTest : public QObject {
    Q_OBJECT

    const Bytes m_id = exampleIdentifier();
    const Bytes m_message = copyOf(asBytes("mayday"));
    SeededRandom m_random;

    /// SAKKE has nothing random, so every value must be the same on both sides.
    static void exchangeKey(const SakkeKmsKey& ours, const Bytes& id, const Ssv& ssv)
    {
        wolf::SakkeKms theirs(ours.secret());
        const Bytes z = theirs.publicKey();
        const Rsk ourRsk = ours.issue(id);
        const Rsk theirRsk = theirs.issue(id);
        const Bytes fromUs = SakkePublicKey(z).encapsulate(ssv, id);
        const Bytes fromThem = wolf::SakkeSender(ours.publicKey().bytes()).encapsulate(ssv, id);

        QCOMPARE(toHex(z), toHex(ours.publicKey().bytes()));
        QCOMPARE(hexOf(theirRsk), hexOf(ourRsk));
        QCOMPARE(toHex(fromThem), toHex(fromUs));
        QVERIFY(wolf::SakkeReceiver(z, id, ourRsk).decapsulate(fromUs) == ssv);
        QVERIFY(SakkeReceiver(ours.publicKey(), id, theirRsk).decapsulate(fromThem) == ssv);
    }

    void exchangeSignatures(ByteView kpak, const Bytes& id, const EccsiKeyPair& pair)
    {
        const EccsiPublicKey kms(kpak);
        wolf::EccsiSigner theirs(kpak, id, pair);
        const EccsiSigner ours(kms, id, pair.ssk, pair.pvt);

        QVERIFY(theirs.hasValidKey());
        QVERIFY(wolf::EccsiVerifier(kpak).verify(id, m_message, ours.sign(m_message, m_random)));
        QVERIFY(kms.verify(id, m_message, theirs.sign(m_message, m_random)));
    }

    /// Makes values until one has a zero where `octetOf` looks, which takes 256 tries on average.
    template <typename Make, typename OctetOf>
    static auto withLeadingZero(const Make& make, const OctetOf& octetOf)
    {
        for (int tries = 0; tries < 10'000; ++tries) {
            if (auto value = make(); octetOf(value) == 0) {
                return value;
            }
        }
        throw Error(ErrorCode::Internal, "No value had a leading zero.");
    }

    Digest hsOf(ByteView kpak, ByteView pvt) const
    {
        static const EccsiKmsKey one(secretOf<Ksak>("01"));
        return sha256({one.publicKey().bytes(), kpak, m_id, pvt});
    }

private slots:
    void sakkeAgreesOnFreshKeys()
    {
        for (int round = 0; round < 2; ++round) {
            const SakkeKmsKey kms = SakkeKmsKey::generate(m_random);
            const Bytes id = m_random.bytes(32);
            exchangeKey(kms, id, m_random.secret<Ssv>());
        }
    }

    // The numbers here were found by counting up until the named value started with a zero octet.
    void sakkeAgreesWhenRHOrThePowerOfGStartsWithZero()
    {
        const SakkeKmsKey kms = exampleSakkeKms();
        for (const auto& [hex, offset] : {std::pair{"8e", 1}, {"11", 129}, {"0229", 257}}) {
            QCOMPARE(kms.publicKey().encapsulate(secretOf<Ssv>(hex), m_id).at(offset), 0);
            exchangeKey(kms, m_id, secretOf<Ssv>(hex));
        }
        const auto ssv = secretOf<Ssv>("5f");
        const Bytes unpadded = kms.publicKey().encapsulate(ssv, m_id, SakkePadding::Unpadded);
        exchangeKey(kms, m_id, ssv);
        QVERIFY(!wolf::SakkeReceiver(kms.publicKey().bytes(), m_id, kms.issue(m_id)).decapsulate(unpadded));
    }

    void sakkeAgreesWhenAKeyOrTheIdentifierStartsWithZero()
    {
        const auto ssv = m_random.secret<Ssv>();
        for (const auto& [z, offset] : {std::pair{"3a", 1}, {"d0", 129}}) {
            const SakkeKmsKey kms(secretOf<SakkeMasterSecret>(z));
            QCOMPARE(kms.publicKey().bytes()[offset], 0);
            exchangeKey(kms, m_id, ssv);
        }
        const SakkeKmsKey kms = exampleSakkeKms();
        for (const auto& [id, offset] : {std::pair{"0187", 1}, {"00d9", 129}}) {
            QCOMPARE(kms.issue(fromHex(id)).reveal()[offset], 0);
            exchangeKey(kms, fromHex(id), ssv);
        }
        exchangeKey(kms, paddedTo(32, m_random.bytes(31)), Ssv());
    }

    void eccsiKeysFromEitherKmsSignForEitherSide()
    {
        for (int round = 0; round < 3; ++round) {
            const Bytes id = paddedTo(32, m_random.bytes(32 - round));
            const EccsiKmsKey ours = EccsiKmsKey::generate(m_random);
            wolf::EccsiKms theirs(m_random);
            exchangeSignatures(ours.publicKey().bytes(), id, ours.issue(id, m_random));
            exchangeSignatures(theirs.publicKey(), id, theirs.issue(id, m_random));
        }
    }

    void eccsiAgreesWhenAKeyOrHsStartsWithZero()
    {
        for (const std::size_t offset : {1, 33}) {
            const EccsiKmsKey kms = withLeadingZero([&] { return EccsiKmsKey::generate(m_random); },
                                                    [&](const auto& key) { return key.publicKey().bytes()[offset]; });
            const ByteView kpak = kms.publicKey().bytes();
            const auto exchangeWithZeroAt = [&](auto octetOf) {
                exchangeSignatures(kpak, m_id, withLeadingZero([&] { return kms.issue(m_id, m_random); }, octetOf));
            };
            exchangeWithZeroAt([&](const EccsiKeyPair& pair) { return pair.pvt[offset]; });
            exchangeWithZeroAt([&](const EccsiKeyPair& pair) { return pair.ssk.reveal()[0]; });
            exchangeWithZeroAt([&](const EccsiKeyPair& pair) { return hsOf(kpak, pair.pvt)[0]; });
        }
    }

    void eccsiAgreesWhenRSOrHeStartsWithZero()
    {
        const EccsiKmsKey kms = exampleEccsiKms();
        const ByteView kpak = kms.publicKey().bytes();
        const EccsiKeyPair pair = kms.issue(m_id, m_random);
        const EccsiSigner ours(kms.publicKey(), m_id, pair.ssk, pair.pvt);
        wolf::EccsiSigner theirs(kpak, m_id, pair);
        const std::vector<std::function<std::uint8_t(const Bytes&)>> places{
            [](const Bytes& signature) { return signature[0]; }, [](const Bytes& signature) { return signature[32]; },
            [&](const Bytes& signature) {
                return sha256({hsOf(kpak, pair.pvt), slice(signature, 0, 32), m_message})[0];
            }};

        for (const auto& place : places) {
            const Bytes fromUs = withLeadingZero([&] { return ours.sign(m_message, m_random); }, place);
            const Bytes fromThem = withLeadingZero([&] { return theirs.sign(m_message, m_random); }, place);
            QVERIFY(wolf::EccsiVerifier(kpak).verify(m_id, m_message, fromUs));
            QVERIFY(kms.publicKey().verify(m_id, m_message, fromThem));
        }
    }

    void wolfsslVerifiesAndOpensOurMessageAndNotADamagedOne()
    {
        TestDomain domain;
        const mikey::KeySet alice = domain.keySetOf(aliceUri);
        const mikey::Envelope sent = domain.envelope();
        const mikey::IMessage message = mikey::parseMessage(domain.seal(sent));
        const Bytes covered = mikey::signedPartOf(message);
        wolf::EccsiVerifier verifier(domain.kms.pubAuthKey.bytes());
        wolf::SakkeReceiver receiver(domain.kms.pubEncKey.bytes(), alice.uid, alice.rsk);

        QVERIFY(receiver.hasValidKey());
        QVERIFY(verifier.verify(domain.gmsKeys.uid, covered, message.signature));
        QVERIFY(receiver.decapsulate(message.sakke().encapsulated) == Ssv(sent.key.reveal()));

        QVERIFY(!wolf::SakkeReceiver(domain.kms.pubEncKey.bytes(), alice.uid, domain.gmsKeys.rsk).hasValidKey());
        QVERIFY(!wolf::EccsiSigner(domain.kms.pubAuthKey.bytes(), m_id, {alice.ssk, alice.pvt}).hasValidKey());
        QVERIFY(!verifier.verify(domain.gmsKeys.uid, withLastBitFlipped(covered), message.signature));
        QVERIFY(!receiver.decapsulate(withLastBitFlipped(message.sakke().encapsulated)));
    }

    void weOpenAMessageThatWolfsslEncapsulatedAndSigned()
    {
        TestDomain domain;
        const mikey::KeySet& gms = domain.gmsKeys;
        const mikey::Envelope sent = domain.envelope();
        mikey::IMessage message = mikey::parseMessage(domain.seal(sent));
        payloadOf<mikey::SakkePayload>(message, "SAKKE").encapsulated =
            wolf::SakkeSender(domain.kms.pubEncKey.bytes())
                .encapsulate(Ssv(sent.key.reveal()), domain.kms.uidOf(aliceUri, gms.periodNumber));
        message.signature = wolf::EccsiSigner(domain.kms.pubAuthKey.bytes(), gms.uid, {gms.ssk, gms.pvt})
                                .sign(mikey::signedPartOf(message), m_random);

        QVERIFY(domain.alice.open(mikey::writeMessage(message), {.initiator = gmsUri}).key == sent.key);
    }
};

MUSTER_TEST(WolfsslTest)

} // namespace muster::tests

#include "wolfssl_test.moc"
