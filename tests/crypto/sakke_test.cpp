#include "tests/crypto/reference_group.h"
#include "tests/crypto/rfc_examples.h"
#include "tests/support/runner.h"

namespace muster::tests {

using namespace crypto;

class SakkeTest : public QObject {
    Q_OBJECT

    const SakkeKmsKey m_kms = exampleSakkeKms();
    const Bytes m_id = exampleIdentifier();
    const Rsk m_rsk = m_kms.issue(m_id);
    const SakkeReceiver m_receiver{m_kms.publicKey(), m_id, m_rsk};
    const Ssv m_ssv = secretOf<Ssv>("123456789abcdef0123456789abcdef0");
    const Bytes m_encapsulated = m_kms.publicKey().encapsulate(m_ssv, m_id);
    const Bytes m_r = slice(m_encapsulated, 0, sakkePointSize);
    const Bytes m_hint = slice(m_encapsulated, sakkePointSize, Ssv::size);

    /// Points of the curve: (0, 0), which has order 2, and its sum with this point, which has order 2q.
    static std::vector<Bytes> ofWrongOrder(ByteView point)
    {
        const detail::Curve& curve = reference::sakkeCurve();
        const Bytes origin = withOctet(Bytes(sakkePointSize), 0, 4);
        return {origin, curve.encode(curve.add(curve.decode(point).get(), curve.decode(origin).get()).get())};
    }

    /// Off the curve, in the hybrid form, beyond the field, and infinity.
    static std::vector<Bytes> notPoints(ByteView point)
    {
        return {withLastBitFlipped(point), withOctet(point, 0, static_cast<std::uint8_t>(6 + (point.back() & 1))),
                withOctet(Bytes(sakkePointSize, 0xff), 0, 4), Bytes(sakkePointSize)};
    }

    static Bytes orderLess(unsigned amount)
    {
        const detail::Modulus& q = reference::sakkeCurve().order();
        detail::Number difference;
        BN_sub(difference.get(), q.value().get(), detail::Number::of(amount).get());
        Bytes bytes(q.octets());
        difference.write(bytes);
        return bytes;
    }

    template <typename Action>
    static bool isInvalidKeyBecause(std::string_view words, Action action)
    {
        try {
            action();
        } catch (const Error& error) {
            return error.code() == ErrorCode::InvalidKey && error.cause().find(words) != std::string::npos;
        }
        return false;
    }

private slots:
    void cleanup() { QCOMPARE(ERR_peek_error(), 0UL); }

    void theExampleOfRfc6508ComesOut()
    {
        QCOMPARE(toHex(slice(m_kms.publicKey().bytes(), 0, 17)), "045958ef1b1679bf099b3a030df255aa6a");
        QCOMPARE(toHex(m_rsk.reveal().first(17)), "0493af67e5007ba6e6a80da793da300fa4");
        QCOMPARE(toHex(slice(m_r, 0, 17)), "0444e8ad44ab8592a6a5a3ddca5cf896c7");
        QCOMPARE(toHex(m_hint), "89e0bc661aa1e91638e6acc84e496507");
        m_receiver.check();
        QVERIFY(m_receiver.decapsulate(m_encapsulated) == m_ssv);
    }

    void theReferencePairingIsBilinearAtTheEndsOfTheRange()
    {
        const detail::Curve& curve = reference::sakkeCurve();
        const Bytes generator = curve.encode(curve.generator());
        for (const Bytes& bytes : {Bytes{1}, Bytes{2}, orderLess(1)}) {
            const detail::Number k(bytes);
            const Bytes multiple = curve.encode(curve.multiplyGenerator(k).get());
            QCOMPARE(hexOf(reference::pairing(multiple, generator)), hexOf(reference::powerOfG(k)));
            QCOMPARE(hexOf(reference::pairing(generator, multiple)), hexOf(reference::powerOfG(k)));
        }
    }

    void aBatchGivesWhatSingleRequestsGive()
    {
        // With this key, g^r starts with a zero octet.
        const auto rare = secretOf<Ssv>("5f");
        const std::vector<SakkeRequest> requests{
            {m_ssv, m_id, SakkePadding::Unpadded}, {rare, m_id}, {rare, m_id, SakkePadding::Unpadded}};

        const std::vector<Bytes> results = m_kms.publicKey().encapsulate(requests);

        QCOMPARE(results, std::vector({m_encapsulated, m_kms.publicKey().encapsulate(rare, m_id),
                                       m_kms.publicKey().encapsulate(rare, m_id, SakkePadding::Unpadded)}));
        QVERIFY(results[1] != results[2]);
        QVERIFY(m_receiver.decapsulate(results[1]) == rare && m_receiver.decapsulate(results[2]) == rare);
    }

    void whatWasMadeForAnotherDoesNotOpen()
    {
        const SakkeKmsKey otherKms(secretOf<SakkeMasterSecret>("02"));
        QVERIFY_FAILS(CannotDecrypt, m_receiver.decapsulate(m_kms.publicKey().encapsulate(m_ssv, asBytes("another"))));
        QVERIFY_FAILS(CannotDecrypt, m_receiver.decapsulate(otherKms.publicKey().encapsulate(m_ssv, m_id)));
        QVERIFY_FAILS(InvalidKey, SakkeReceiver(m_kms.publicKey(), asBytes("another"), m_rsk).check());
        QVERIFY_FAILS(InvalidKey, SakkeReceiver(otherKms.publicKey(), m_id, m_rsk).check());
    }

    void everyTruncationAndAnExtraOctetAreRefused()
    {
        for (std::size_t size = 0; size < sakkePointSize; ++size) {
            QVERIFY_FAILS(Malformed, m_receiver.decapsulate(slice(m_encapsulated, 0, size)));
        }
        // These could be hints without their leading zeros.
        for (std::size_t size = sakkePointSize; size < sakkeEncapsulatedSize; ++size) {
            QVERIFY_FAILS(CannotDecrypt, m_receiver.decapsulate(slice(m_encapsulated, 0, size)));
        }
        QVERIFY_FAILS(Malformed, m_receiver.decapsulate(joined({m_encapsulated, Bytes{0}})));
    }

    void aFlippedBitLeavesTheCurveOrFailsTheCheck()
    {
        for (std::size_t bit = 0; bit < 8 * sakkePointSize; ++bit) {
            QVERIFY_FAILS(Malformed, m_receiver.decapsulate(withBitFlipped(m_encapsulated, bit)));
        }
        for (std::size_t octet = 0; octet < m_hint.size(); ++octet) {
            QVERIFY_FAILS(CannotDecrypt,
                          m_receiver.decapsulate(joined({m_r, withBitFlipped(m_hint, 8 * octet + octet % 8)})));
        }
    }

    void whatIsNotAPointIsRefusedEverywhere()
    {
        for (const Bytes& point : notPoints(m_r)) {
            QVERIFY_FAILS(Malformed, m_receiver.decapsulate(joined({point, m_hint})));
            QVERIFY(isInvalidKeyBecause("not a point", [&] { return SakkePublicKey(point); }));
            QVERIFY(
                isInvalidKeyBecause("not a point", [&] { return SakkeReceiver(m_kms.publicKey(), m_id, Rsk(point)); }));
        }
    }

    void aPointOfTheWrongOrderIsRefusedEverywhere()
    {
        for (const Bytes& r : ofWrongOrder(m_r)) {
            QVERIFY_FAILS(CannotDecrypt, m_receiver.decapsulate(joined({r, m_hint})));
        }
        for (const Bytes& z : ofWrongOrder(m_kms.publicKey().bytes())) {
            QVERIFY(isInvalidKeyBecause("wrong order", [&] { return SakkePublicKey(z); }));
        }
        for (const Bytes& rsk : ofWrongOrder(m_rsk.reveal())) {
            QVERIFY(
                isInvalidKeyBecause("wrong order", [&] { return SakkeReceiver(m_kms.publicKey(), m_id, Rsk(rsk)); }));
        }
    }

    void aMasterSecretOutOfRangeIsRefusedOrDrawnAgain()
    {
        for (const Bytes& z : {Bytes{0}, Bytes{1}, orderLess(0)}) {
            QVERIFY_FAILS(InvalidKey, SakkeKmsKey(secretOf<SakkeMasterSecret>(toHex(z))));
            ScriptedRandom random{z, copyOf(m_kms.secret().reveal())};
            QVERIFY(SakkeKmsKey::generate(random).publicKey() == m_kms.publicKey());
        }
    }

    void theIdentifierThatCancelsTheMasterSecretIsRefused()
    {
        const SakkeKmsKey kms(secretOf<SakkeMasterSecret>(toHex(orderLess(7))));
        QVERIFY_FAILS(InvalidKey, kms.issue(Bytes{7}));
        QVERIFY_FAILS(InvalidKey, kms.publicKey().encapsulate(m_ssv, Bytes{7}));
        QVERIFY_FAILS(InvalidKey, kms.publicKey().encapsulate(std::vector<SakkeRequest>{{m_ssv, m_id}, {m_ssv, {7}}}));
    }
};

MUSTER_TEST(SakkeTest)

} // namespace muster::tests

#include "sakke_test.moc"
