#include "documents/protection/xml_protection.h"
#include "documents/sip/info_body.h"
#include "tests/documents/samples.h"

namespace muster::tests {

using namespace documents;

class XmlProtectionTest : public QObject {
    Q_OBJECT

private slots:
    void derivedKeysAreTheKnownOnes()
    {
        QCOMPARE(m_keys.keyName(), "KgsMDQ==");
        QCOMPARE(toHex(m_keys.confidentialityKey().reveal()), "43b49017e5d2e1ec5a2516059318b9ec");
        QCOMPARE(toHex(m_keys.integrityKey().reveal()), "e12b5e4935e7340418ba8e4b15bdeb07");
        QCOMPARE(toHex(alicesTrk().forWrapping(alice).confidentialityKey().reveal()),
                 "5030357ba37722b6e7154d952091350765323a2ad7ce372aa080969cac210579");
        QCOMPARE(toHex(alicesTrk().forSigning(alice).integrityKey().reveal()),
                 "56514c12ee650d9cfcac7032d9a21cf1ae92ef9bb64f22ce6add0122e1084d78");
        QVERIFY_FAILS(InvalidKey, ProtectionKeys(countingFrom(0, 24), mikey::KeyId(1), alice));
    }

    void theInkSignsWhereThereIsOne()
    {
        const TransportKeys keys = TransportKeys::generate(m_random);
        QVERIFY(keys.inkId != keys.trkId);
        QCOMPARE(keys.forSigning(alice).keyId(), keys.inkId.value());
        QCOMPARE(keys.forWrapping(alice).keyId(), keys.trkId.value());
    }

    void encryptedContentIsTheKnownOne()
    {
        CountingRandom iv(0xa0);
        QCOMPARE(contentOf(writeInfoBody({.requestUri = "sip:g1@example.org"}, {m_keys, iv}), "CipherValue"),
                 "oKGio6Slpqeoqaqrkg8RKxRn8oOxc7b0lWSorCwGQGJx3Vh02u/dKeqqImQA7tpNXOK3Oh488QFsE8bEZaJpghNxiQ==");
    }

    void contentThatCannotBeOpenedSaysSo()
    {
        const std::string xml = writeInfoBody({.clientId = "urn:uuid:1"}, {m_keys, m_random});
        const std::string cipher = contentOf(xml, "CipherValue");
        Bytes flipped = fromBase64(cipher);
        flipped.back() ^= 1;
        const ProtectionKeys namesake = namesakeCsk();
        QVERIFY_FAILS(CannotDecrypt, readInfoBody(xml));
        QVERIFY_FAILS(CannotDecrypt, readInfoBody(xml, &namesake));
        for (const std::string& damaged :
             {replaced(xml, cipher, toBase64(flipped)), replaced(xml, cipher, cipher.substr(0, 20)),
              replaced(xml, cipher, ""), replaced(xml, cipher, "not base64!"), replaced(xml, "KgsMDQ==", "KgsMDg=="),
              replaced(xml, "aes128-gcm", "aes128-cbc"),
              replaced(xml, excerpt(xml, "<EncryptedData", "</EncryptedData>"), "urn:uuid:1")}) {
            QVERIFY_FAILS(CannotDecrypt, readInfoBody(damaged, &m_keys));
        }
    }

    void aLongKeyEncryptsNoContent()
    {
        const ProtectionKeys keys = alicesTrk().forWrapping(alice);
        QVERIFY_FAILS(InvalidKey, encryptUri(alice, {keys, m_random}));
    }

    void anEncryptedUriIsTheKnownOne()
    {
        CountingRandom iv(0xb0);
        QCOMPARE(encryptUri("sip:bob@example.org", {m_keys, iv}), m_bob);
        QCOMPARE(decryptUri(m_bob, &m_keys), "sip:bob@example.org");
    }

    void anEncryptedUriMayBeUrlSafeAndUnpadded()
    {
        const std::string urlSafe = replaced(replaced(replaced(m_bob, "/", "_"), "E=;", "E;"), "DQ==", "DQ");
        QCOMPARE(decryptUri(urlSafe, &m_keys), "sip:bob@example.org");
    }

    void aUriInClearPassesThrough()
    {
        QCOMPARE(encryptUri(alice, {}), alice);
        QCOMPARE(decryptUri(alice, nullptr), alice);
    }

    void aUriThatCannotBeOpenedSaysSo()
    {
        QVERIFY_FAILS(CannotDecrypt, decryptUri(m_bob, nullptr));
        for (const std::string& damaged :
             {replaced(m_bob, "M200", "M201"), replaced(m_bob, "M200", "M2*0"), replaced(m_bob, "iv=sLGy", "iv="),
              replaced(m_bob, ";iv=", ";vi="), replaced(m_bob, "KgsM", "KgsN"), replaced(m_bob, "128-", "256-"),
              std::string("sip:@mc1-encryption.3gppnetwork.org")}) {
            QVERIFY_FAILS(CannotDecrypt, decryptUri(damaged, &m_keys));
        }
    }

    void aSignatureIsTheKnownOne()
    {
        const std::vector<SignedPart> parts{{"<p1@example.org>", R"(<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"/>)"}};
        const std::string signatures = writeSignatures(parts, m_keys);
        QCOMPARE(contentOf(signatures, "DigestValue"), "d4RiiCNtGuHX+YvhuMRy7Ix7ig+cKwmsHuEUjqYG8AQ=");
        QCOMPARE(contentOf(signatures, "SignatureValue"), "/uVJLahCJ6DlAMbh4XUlLNH4MpiufCPSQj9FBlu8TcY=");
        QCOMPARE(readSigningKeyId(signatures), 0x2a0b0c0dU);
        verifySignatures(signatures, parts, m_keys);
    }

    void partsAreMatchedByContentIdInAnyOrder()
    {
        const std::string signatures = writeSignatures({{"<50%&\"@x>", "<a/>"}, {"b@x", "<b/>"}}, m_keys);
        verifySignatures(signatures, {{"<b@x>", "<b/>"}, {"50%&\"@x", "<a/>"}}, m_keys);
    }

    void everyPartMustBeThereUnchangedAndCovered()
    {
        const SignedPart a{"a@x", "<a/>"};
        const SignedPart b{"b@x", "<b/>"};
        const std::string signatures = writeSignatures({a, b}, m_keys);
        const std::vector<std::vector<SignedPart>> changed{
            {a},       {a, {"b@x", "<b />"}},   {a, b, {"c@x", "<c/>"}},           {a, b, {"", "<c/>"}},
            {a, b, a}, {a, b, {"b@x", "<c/>"}}, {{"a@x", "<b/>"}, {"b@x", "<a/>"}}};
        for (const std::vector<SignedPart>& parts : changed) {
            QVERIFY_FAILS(BadSignature, verifySignatures(signatures, parts, m_keys));
        }
    }

    void aSignatureThatWasTouchedDoesNotHold()
    {
        const std::vector<SignedPart> parts{{"a@x", "<a/>"}};
        const std::string good = writeSignatures(parts, m_keys);
        const std::string other = writeSignatures({{"a@x", "<b/>"}}, m_keys);
        const std::string mac = contentOf(good, "SignatureValue");
        const std::string signature = excerpt(good, "<Signature ", "</Signature>");
        QVERIFY_FAILS(BadSignature, verifySignatures(good, parts, namesakeCsk()));
        for (const std::string& touched :
             {replaced(other, contentOf(other, "DigestValue"), contentOf(good, "DigestValue")),
              replaced(other, "<SignatureValue>", excerpt(good, "<SignedInfo", "</SignedInfo>") + "<SignatureValue>"),
              replaced(good, mac, mac.substr(0, 24)), replaced(good, mac, ""), replaced(good, "KgsM", "KgsN"),
              replaced(good, signature, ""), replaced(good, signature, signature + signature), good.substr(1)}) {
            QVERIFY_FAILS(BadSignature, verifySignatures(touched, parts, m_keys));
        }
    }

    void aKeyNameThatIsNoIdChoosesNoKey()
    {
        const std::string good = writeSignatures({{"a@x", "<a/>"}}, m_keys);
        for (const std::string& bad : {replaced(good, "KgsMDQ==", "KgsM"), replaced(good, "KgsMDQ==", "KgsMDQAA"),
                                       replaced(good, excerpt(good, "<KeyInfo", "</KeyInfo>"), ""), std::string()}) {
            QVERIFY_FAILS(BadSignature, readSigningKeyId(bad));
        }
    }

private:
    const ProtectionKeys m_keys = alicesCsk();
    const std::string m_bob = "sip:M200U3jcdNuksL9N7/7RAWCOFHZ4sPle4flX95Jc0jllNqE=;iv=sLGys7S1tre4ubq7;"
                              "key-id=KgsMDQ==;alg=128-aes-gcm@mc1-encryption.3gppnetwork.org";
    SeededRandom m_random;
};

MUSTER_TEST(XmlProtectionTest)

} // namespace muster::tests

#include "xml_protection_test.moc"
