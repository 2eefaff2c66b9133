#include "crypto/hash.h"
#include "mikey/derivations.h"
#include "mikey/uid.h"
#include "tests/crypto/octets.h"
#include "tests/support/runner.h"

namespace muster::tests {

using namespace mikey;
using namespace std::chrono_literals;

class DerivationsTest : public QObject {
    Q_OBJECT

    const Bytes m_key = fromHex("000102030405060708090a0b0c0d0e0f");

    /// The last octets of the KDF's output, for an input S that the test spells out.
    static std::string lowOctets(std::size_t count, ByteView key, std::string_view s)
    {
        return toHex(crypto::hmacSha256(key, fromHex(s)).reveal().last(count));
    }

private slots:
    // TS 33.180 F.2.1.2.
    void theStandardsExampleOfAUidComesOut()
    {
        const KeyPeriods periods{.length = 2'592'000};
        const std::uint64_t number = periods.numberAt(fromNtpTimestamp(std::uint64_t{3'599'719'634} << 32));
        QCOMPARE(number, 1388U);
        QCOMPARE(toHex(uidOf("sip:user@example.org", "kms.example.org", periods, number)),
                 "3a81fb14c3b1d0fe43c9c577104d55a6d81788bfd2f09743c4557746a5a0353b");
    }

    void aKeyPeriodEndsWhereTheNextStarts()
    {
        const KeyPeriods periods{.length = 86'400, .offset = 100};
        QCOMPARE(periods.startOf(25'567), fromUnixSeconds(100));
        QCOMPARE(periods.numberAt(fromUnixSeconds(100)), 25'567U);
        QCOMPARE(periods.numberAt(fromUnixSeconds(100) - 1ms), 25'566U);
        QVERIFY_FAILS(InvalidValue, periods.numberAt(periods.startOf(0) - 1ms));
        QVERIFY_FAILS(InvalidValue, periods.startOf(~std::uint64_t{0}));
        QVERIFY_FAILS(InvalidValue, KeyPeriods().numberAt(fromUnixSeconds(0)));
    }

    void ntpTimeWrapsIn2036AndKeepsEveryMillisecond()
    {
        const Instant wrap = std::chrono::sys_days(2036y / 2 / 7) + 6h + 28min + 16s;
        QCOMPARE(toNtpTimestamp(wrap - 500ms), 0xffffffff80000000U);
        QCOMPARE(toNtpTimestamp(wrap), 0U);
        for (Instant instant = wrap - 1s; instant < wrap + 1s; instant += 1ms) {
            QCOMPARE(fromNtpTimestamp(toNtpTimestamp(instant)), instant);
        }
        QVERIFY_FAILS(InvalidValue, toNtpTimestamp(fromNtpTimestamp(0x8000000000000000) - 1ms));
        QVERIFY_FAILS(InvalidValue, toNtpTimestamp(fromNtpTimestamp(0x7fffffffffffffff) + 1ms));
    }

    void aGukIdIsTheGmkIdUnder28BitsOfSalt()
    {
        const Gmk gmk(m_key);
        const std::string output = lowOctets(4, m_key, "50 7369703a61 0005");
        const GukId gukId = gukIdOf(GmkId(0x30000000), gmk, "sip:a");

        QVERIFY(output.front() != '0');
        QCOMPARE(gukId.toHex(), '3' + output.substr(1));
        QCOMPARE(gmkIdOf(gukId, gmk, "sip:a"), GmkId(0x30000000));
    }

    void aKeyIdKeepsItsLeadingZerosInADerivation()
    {
        const Bytes seed(16, 0x77);
        QCOMPARE(hexOf(deriveDpck(SymmetricKey(m_key), KeyId(0x2a))), lowOctets(16, m_key, "53 0000002a 0004"));
        QCOMPARE(hexOf(deriveRgk(Gmk(m_key), RgkSeed(seed), GmkId(0x2a), "g")),
                 lowOctets(16, m_key, "54" + toHex(m_key) + "0010" + toHex(seed) + "0010 0000002a 0004 67 0001"));
    }

    void xmlKeysAreAsLongAsTheKeyTheyComeFrom()
    {
        const Bytes longKey = joined({m_key, m_key});
        const KeyId id(0x20000001);
        QCOMPARE(hexOf(xmlConfidentialityKey(m_key, "a", id)), lowOctets(16, m_key, "51 610001 200000010004"));
        QCOMPARE(hexOf(xmlIntegrityKey(m_key, "a", id)), lowOctets(16, m_key, "52 610001 200000010004"));
        QCOMPARE(hexOf(xmlIntegrityKey(longKey, "a", id)), lowOctets(32, longKey, "52 610001 200000010004"));
        QVERIFY_FAILS(InvalidKey, xmlConfidentialityKey(Bytes(24), "a", id));
    }

    void aCheckValueIsTheStartOfAKeyedHash() { QCOMPARE(checkValue(m_key), "5AE2 CF38"); }

    void aKeyIdIsATagAnd28RandomBits()
    {
        ScriptedRandom random{fromHex("ffffffff"), fromHex("00000010")};
        QCOMPARE(CskId::fresh(Purpose::Csk, random).toHex(), "2fffffff");
        QCOMPARE(GmkId::fresh(Purpose::Gmk, random).toHex(), "00000001");
        QVERIFY(KeyId::fromHex("6DF9bc39").hasPurpose(Purpose::Musik));
        for (const char* text : {"", "df9bc39", "0df9bc390", "0xf9bc39", "-df9bc39", " df9bc39", "0df9bc3g"}) {
            QVERIFY_FAILS(Malformed, KeyId::fromHex(text));
        }
    }
};

MUSTER_TEST(DerivationsTest)

} // namespace muster::tests

#include "derivations_test.moc"
