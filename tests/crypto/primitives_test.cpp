#include "crypto/aes.h"
#include "crypto/kdf.h"
#include "tests/crypto/octets.h"
#include "tests/support/runner.h"
#include "tests/support/seeded_random.h"

#include <openssl/err.h>

namespace muster::tests {

using namespace crypto;

class PrimitivesTest : public QObject {
    Q_OBJECT

    using ShortSecret = Secret<struct ShortSecretTag, 4>;
    SeededRandom m_random;

private slots:
    // TLS would take what is left in this queue for its own failure.
    void cleanup() { QCOMPARE(ERR_peek_error(), 0UL); }

    void sha256MatchesFips180()
    {
        const std::string abc = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
        QCOMPARE(toHex(sha256(asBytes("abc"))), abc);
        QCOMPARE(toHex(sha256({asBytes("a"), ByteView(), asBytes("bc")})), abc);
    }

    void hmacMatchesRfc4231AndForgetsTheLastKey()
    {
        QCOMPARE(hexOf(hmacSha256(asBytes("Jefe"), asBytes("what do ya want for nothing?"))),
                 "5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843");
        QCOMPARE(hexOf(hmacSha256({}, {})), "b613679a0814d9ec772f95d778c35fc5ff1697c493715653c6c712144292c5ad");
    }

    void theKdfPutsEachLengthAfterItsParameter()
    {
        QCOMPARE(hexOf(kdfInput(0x50, {asBytes("ab"), ByteView(), Bytes{0}})), "50616200020000000001");
        QCOMPARE(kdfInput(0x50, {Bytes(65'535)}).size(), 65'538U);
        QVERIFY_FAILS(TooLarge, kdfInput(0x50, {Bytes(65'536)}));
    }

    void kdfIntegersTakeTheFewestOctets()
    {
        QCOMPARE(toHex(kdfInteger(0)), "00");
        QCOMPARE(toHex(kdfInteger(255)), "ff");
        QCOMPARE(toHex(kdfInteger(256)), "0100");
        QCOMPARE(toHex(kdfInteger(~std::uint64_t{0})), "ffffffffffffffff");
    }

    // Test cases 1, 2 and 14 of McGrew and Viega's specification of GCM.
    void gcmMatchesItsSpecification()
    {
        QCOMPARE(toHex(aesGcmSeal(Bytes(16), Bytes(12), {})), "58e2fccefa7e3061367f1d57a4e7455a");
        QCOMPARE(toHex(aesGcmSeal(Bytes(16), Bytes(12), Bytes(16))),
                 "0388dace60b6a392f328c2b971b2fe78ab6e47d42cec13bdf53a67b21257bddf");
        QCOMPARE(toHex(aesGcmSeal(Bytes(32), Bytes(12), Bytes(16))),
                 "cea7403d4d606b6e074ec5d3baf39d18d0d1c8a799996bf0265b98b5d48ab919");
        QVERIFY(aesGcmOpen(Bytes(16), Bytes(12), fromHex("58e2fccefa7e3061367f1d57a4e7455a")).empty());
    }

    void gcmNoticesAnyChange()
    {
        const Bytes key = m_random.bytes(32);
        const Bytes nonce = m_random.bytes(16);
        const Bytes sealed = aesGcmSeal(key, nonce, asBytes("mayday"), asBytes("row 1"));

        QCOMPARE(asText(aesGcmOpen(key, nonce, sealed, asBytes("row 1")).reveal()), "mayday");
        QVERIFY_FAILS(CannotDecrypt, aesGcmOpen(key, nonce, sealed, asBytes("row 2")));
        QVERIFY_FAILS(CannotDecrypt, aesGcmOpen(withLastBitFlipped(key), nonce, sealed, asBytes("row 1")));
        QVERIFY_FAILS(CannotDecrypt, aesGcmOpen(key, withLastBitFlipped(nonce), sealed, asBytes("row 1")));
        for (std::size_t bit = 0; bit < 8 * sealed.size(); ++bit) {
            QVERIFY_FAILS(CannotDecrypt, aesGcmOpen(key, nonce, withBitFlipped(sealed, bit), asBytes("row 1")));
            QVERIFY_FAILS(CannotDecrypt, aesGcmOpen(key, nonce, slice(sealed, 0, bit / 8), asBytes("row 1")));
        }
    }

    // NIST SP 800-38A, F.2.1.
    void cbcMatchesNistAndAddsNoPadding()
    {
        const Bytes key = fromHex("2b7e151628aed2a6abf7158809cf4f3c");
        const Bytes iv = fromHex("000102030405060708090a0b0c0d0e0f");
        const std::string plaintext = "6bc1bee22e409f96e93d7e117393172aae2d8a571e03ac9c9eb76fac45af8e51";
        const std::string ciphertext = "7649abac8119b246cee98e9b12e9197d5086cb9b507219ee95db113a917678b2";

        QCOMPARE(toHex(aesCbcEncrypt(key, iv, fromHex(plaintext))), ciphertext);
        QCOMPARE(hexOf(aesCbcDecrypt(key, iv, fromHex(ciphertext))), plaintext);
        QVERIFY_FAILS(InvalidValue, aesCbcEncrypt(key, iv, Bytes(17)));
        QVERIFY_FAILS(CannotDecrypt, aesCbcDecrypt(key, iv, Bytes(17)));
    }

    // Sections 4.1 and 4.3.
    void keyWrapMatchesRfc3394AndNoticesAnyChange()
    {
        const Bytes wrappingKey = fromHex("000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f");
        const Bytes key = fromHex("00112233445566778899aabbccddeeff");
        const Bytes wrapped = aesKeyWrap(wrappingKey, key);

        QCOMPARE(toHex(aesKeyWrap(slice(wrappingKey, 0, 16), key)), "1fa68b0a8112b447aef34bd8fb5a7b829d3e862371d2cfe5");
        QCOMPARE(toHex(wrapped), "64e8c3f9ce0f5ba263e9777905818a2a93c8191e7d6e8ae7");
        QCOMPARE(hexOf(aesKeyUnwrap(wrappingKey, wrapped)), toHex(key));
        for (std::size_t bit = 0; bit < 8 * wrapped.size(); ++bit) {
            QVERIFY_FAILS(CannotDecrypt, aesKeyUnwrap(wrappingKey, withBitFlipped(wrapped, bit)));
            QVERIFY_FAILS(CannotDecrypt, aesKeyUnwrap(wrappingKey, slice(wrapped, 0, bit / 8)));
        }
    }

    void aesRefusesWrongSizes()
    {
        QVERIFY_FAILS(InvalidKey, aesGcmSeal(Bytes(24), Bytes(12), {}));
        QVERIFY_FAILS(InvalidKey, aesCbcEncrypt(Bytes(32), Bytes(16), Bytes(16)));
        QVERIFY_FAILS(InvalidKey, aesKeyWrap({}, Bytes(16)));
        QVERIFY_FAILS(InvalidValue, aesGcmSeal(Bytes(16), {}, {}));
        QVERIFY_FAILS(InvalidValue, aesGcmSeal(Bytes(16), Bytes(129), {}));
        QVERIFY_FAILS(InvalidValue, aesCbcEncrypt(Bytes(16), Bytes(12), Bytes(16)));
        QVERIFY_FAILS(InvalidValue, aesKeyWrap(Bytes(16), Bytes(8)));
        QVERIFY_FAILS(InvalidValue, aesKeyWrap(Bytes(16), Bytes(17)));
        QCOMPARE(aesGcmSeal(Bytes(16), Bytes(128), {}).size(), gcmTagSize);
    }

    // The first halves of the first two vectors of section 12.
    void scryptMatchesRfc7914()
    {
        QCOMPARE(hexOf(scrypt({}, {}, {16, 1, 1})), "77d6576238657b203b19ca42c18a0497f16b4844e3074ae8dfdffa3fede21442");
        QCOMPARE(hexOf(scrypt(asBytes("password"), asBytes("NaCl"), {1024, 8, 16})),
                 "fdbabe1c9d3472007856e7190d01e9fe7c6ad7cbc8237830e77376634b373162");
    }

    void scryptRefusesCostsThatOnlyADamagedFileWouldHold()
    {
        for (const ScryptParameters parameters :
             {ScryptParameters{}, {1000, 8, 1}, {16, 0, 1}, {16, 8, 0}, {16, 8, 17}, {1U << 22, 8, 1}}) {
            QVERIFY_FAILS(InvalidValue, scrypt(asBytes("password"), asBytes("salt"), parameters));
        }
    }

    void aSecretHasOneSizeAndIsWipedWhenItEnds()
    {
        QVERIFY_FAILS(InvalidKey, ShortSecret(Bytes(3)));
        QVERIFY_FAILS(InvalidKey, ShortSecret(Bytes(5)));

        std::array<std::uint8_t, sizeof(ShortSecret)> storage{};
        const auto* secret = new (storage.data()) ShortSecret(fromHex("01020304"));
        QCOMPARE(toHex(storage), "01020304");
        std::destroy_at(secret);
        QCOMPARE(toHex(storage), "00000000");
    }

    void secretBytesGrowAndCompareByContent()
    {
        SecretBytes secret = SecretBytes::adopt(std::string("ab"));
        secret.append(asBytes("c"));
        secret.append(secret.reveal());
        secret.append(secret.reveal());

        QVERIFY(secret == SecretBytes(asBytes("abcabcabcabc")));
        QVERIFY(secret != SecretBytes(asBytes("abcabcabcabd")));
        QVERIFY(secret != SecretBytes(asBytes("abc")));
    }

    void systemRandomDoesNotRepeat()
    {
        SystemRandom random;
        QVERIFY(random.bytes(32) != random.bytes(32));
        QVERIFY(random.bytes(0).empty());
    }
};

MUSTER_TEST(PrimitivesTest)

} // namespace muster::tests

#include "primitives_test.moc"
