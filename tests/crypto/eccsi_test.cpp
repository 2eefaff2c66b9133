#include "crypto/detail/number.h"
#include "tests/crypto/rfc_examples.h"
#include "tests/support/runner.h"

namespace muster::tests {

using namespace crypto;

class EccsiTest : public QObject {
    Q_OBJECT

    static constexpr std::string_view order = "ffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551";

    const EccsiKmsKey m_kms = exampleEccsiKms();
    const Bytes m_id = exampleIdentifier();
    const Bytes m_message = fromHex("6d65737361676500");
    ScriptedRandom m_vAndJ{fromHex("023456"), fromHex("034567")};
    const EccsiKeyPair m_pair = m_kms.issue(m_id, m_vAndJ);
    const EccsiSigner m_signer{m_kms.publicKey(), m_id, m_pair.ssk, m_pair.pvt};
    const Bytes m_signature = m_signer.sign(m_message, m_vAndJ);
    const Bytes m_r = slice(m_signature, 0, 32);
    const Bytes m_s = slice(m_signature, 32, 32);

    bool accepts(ByteView signature) const { return m_kms.publicKey().verify(m_id, m_message, signature); }

    /// Off the curve, infinity, compressed, hybrid, without the prefix, too long, and beyond the field.
    static std::vector<Bytes> falseFormsOf(ByteView point)
    {
        const int parity = point.back() & 1;
        return {withLastBitFlipped(point),
                Bytes{0},
                withOctet(point.first(33), 0, static_cast<std::uint8_t>(2 + parity)),
                withOctet(point, 0, static_cast<std::uint8_t>(6 + parity)),
                slice(point, 1, 64),
                joined({point, Bytes{0}}),
                withOctet(Bytes(eccsiPointSize, 0xff), 0, 4),
                withOctet(Bytes(eccsiPointSize), 0, 4),
                Bytes()};
    }

private slots:
    void cleanup() { QCOMPARE(ERR_peek_error(), 0UL); }

    void theExampleOfRfc6507ComesOut()
    {
        QCOMPARE(hexOf(m_pair.ssk), "23f374ae1f4033f3e9dbddaaef20f4cf0b86bbd5a138a5ae9e7e006b34489a0d");
        QCOMPARE(toHex(m_r), "269d4c8fdeb66a74e4ef8c0d5dcc597ddfe6029c2affc4936008cd2cc1045d81");
        QCOMPARE(toHex(m_s), "e09b528d0ef8d6df1aa3ecbf80110cfcec9fc68252cebb679f4134846940ccfd");
        QCOMPARE(m_signature, joined({m_r, m_s, m_pair.pvt}));
        QVERIFY(accepts(m_signature));
    }

    void aSignatureHoldsForOneSignerMessageAndKms()
    {
        QVERIFY(!m_kms.publicKey().verify(withLastBitFlipped(m_id), m_message, m_signature));
        QVERIFY(!m_kms.publicKey().verify(m_id, withLastBitFlipped(m_message), m_signature));
        QVERIFY(!EccsiKmsKey(secretOf<Ksak>("02")).publicKey().verify(m_id, m_message, m_signature));
    }

    void aFlippedBitOrAnotherLengthSpoilsASignature()
    {
        for (std::size_t bit = 0; bit < 8 * m_signature.size(); ++bit) {
            QVERIFY2(!accepts(withBitFlipped(m_signature, bit)), qPrintable(QString::number(bit)));
            QVERIFY(!accepts(slice(m_signature, 0, bit / 8)));
        }
        QVERIFY(!accepts(joined({m_signature, Bytes{0}})));
    }

    void zeroAndTheOrderAreNoSignature()
    {
        for (const Bytes& nothing : {Bytes(32), fromHex(order)}) {
            QVERIFY(!accepts(joined({nothing, m_s, m_pair.pvt})));
            QVERIFY(!accepts(joined({m_r, nothing, m_pair.pvt})));
            QVERIFY(!accepts(joined({nothing, nothing, m_pair.pvt})));
        }
    }

    void theOtherRootOfASignatureIsValidToo()
    {
        const detail::Modulus q(fromHex(order));
        detail::Number negated;
        detail::PrimeField(q).subtract(negated, detail::Number(), detail::Number(m_s));
        Bytes otherS(32);
        negated.write(otherS);

        QVERIFY(otherS != m_s && accepts(joined({m_r, otherS, m_pair.pvt})));
    }

    void aRandomNumberOutOfRangeIsDrawnAgain()
    {
        ScriptedRandom random{Bytes{0}, fromHex(order), Bytes(32, 0xff), fromHex("034567")};
        QCOMPARE(m_signer.sign(m_message, random), m_signature);
    }

    void onlyWholePointsOfTheCurveAreKeys()
    {
        for (const Bytes& kpak : falseFormsOf(m_kms.publicKey().bytes())) {
            QVERIFY_FAILS(InvalidKey, EccsiPublicKey(ByteView(kpak)));
        }
        for (const Bytes& pvt : falseFormsOf(m_pair.pvt)) {
            QVERIFY_FAILS(InvalidKey, m_kms.publicKey().check(m_id, m_pair.ssk, pvt));
            QVERIFY(!accepts(joined({m_r, m_s, pvt})));
        }
    }

    void secretsOutOfRangeOrOfAnotherIdentityAreRefused()
    {
        QVERIFY_FAILS(InvalidKey, EccsiKmsKey(secretOf<Ksak>("00")));
        QVERIFY_FAILS(InvalidKey, EccsiKmsKey(secretOf<Ksak>(order)));
        QVERIFY_FAILS(InvalidKey, EccsiSigner(m_kms.publicKey(), m_id, Ssk(), m_pair.pvt));
        QVERIFY_FAILS(InvalidKey, EccsiSigner(m_kms.publicKey(), asBytes("another"), m_pair.ssk, m_pair.pvt));
    }
};

MUSTER_TEST(EccsiTest)

} // namespace muster::tests

#include "eccsi_test.moc"
