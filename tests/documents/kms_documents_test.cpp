#include "documents/kms/kms_response.h"
#include "tests/documents/samples.h"
#include "tests/support/shared_files.h"

#include <QFile>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace muster::tests {

using namespace documents;
using namespace std::chrono_literals;

class KmsDocumentsTest : public QObject {
    Q_OBJECT

private slots:
    void aSignedRequestIsTheKnownOne()
    {
        const std::string xml = writeKmsRequest(m_request, &m_trk);
        QCOMPARE(contentOf(xml, "DigestValue"), "7QIrv6Cuo3sEZLtyJnZzxcBP4zi6t5NciKDxKYGyFSc=");
        QCOMPARE(contentOf(xml, "SignatureValue"), "j3nhrWPTsU9c1d1LBLIrFVDHVM6uUXzg9X/XbPY0XC4=");
        QVERIFY(readKmsRequest(xml, context(&m_trk)) == m_request);
    }

    void aSignedRequestHoldsOnlyHereAndNow()
    {
        const std::string xml = writeKmsRequest(m_request, &m_trk);
        const auto read = [&](const std::string& kms, const std::string& url, std::chrono::seconds later) {
            return readKmsRequest(xml, {kms, url, m_request.time + later, &m_trk});
        };
        const std::string path = "/keymanagement/identity/v1/init";
        QVERIFY(read(m_request.kmsUri, path, 300s) == m_request);
        QVERIFY_FAILS(Replayed, read(m_request.kmsUri, path, 301s));
        QVERIFY_FAILS(Replayed, read(m_request.kmsUri, path, -301s));
        QVERIFY_FAILS(Replayed, read(m_request.kmsUri, "/init", 0s));
        QVERIFY_FAILS(Replayed, read(m_request.kmsUri, "https://other.example.org" + path, 0s));
        QVERIFY_FAILS(UnknownKms, read("other.example.org", path, 0s));
    }

    void aRadioWithKeysMustSignWithThem()
    {
        SeededRandom random;
        TransportKeys withInk = m_trk;
        withInk.ink = random.secret<mikey::IntegrityKey>();
        const std::string xml = writeKmsRequest(m_request, &m_trk);
        QVERIFY(readKmsRequest(writeKmsRequest(m_request, &withInk), context(&withInk)) == m_request);
        QVERIFY_FAILS(BadSignature, readKmsRequest(xml, context(&withInk)));
        for (const std::string& body : {std::string(), writeKmsRequest(m_request, nullptr),
                                        replaced(xml, "sip:alice", "sip:bob"), replaced(xml, "10:00:00", "10:00:01")}) {
            QVERIFY_FAILS(BadSignature, readKmsRequest(body, context(&m_trk)));
        }
    }

    void aRadioWithoutKeysMaySendNothingOrLooseValues()
    {
        QVERIFY(!readKmsRequest("", context(nullptr)));
        const KmsEnvelope loose{std::string(alice), "https://kms.example.org:443", m_request.time + 2h, "/keyprov"};
        const std::string xml = replaced(replaced(writeKmsRequest(loose, nullptr), "00Z", "00"), "1.1.0", "1.0.0");
        QVERIFY(readKmsRequest(xml, context(nullptr)) == loose);
        QVERIFY(readKmsRequest(writeKmsRequest(loose, &m_trk), context(nullptr)) == loose);
        QVERIFY_FAILS(Malformed, readKmsRequest(replaced(xml, "2026-01-15", "today"), context(nullptr)));
        QVERIFY_FAILS(Malformed, readKmsRequest(bareInit(), context(nullptr)));
    }

    void aSignatureVouchesOnlyForTheElementThatIsRead()
    {
        const std::string xml = writeKmsRequest(m_request, &m_trk);
        const std::string genuine = excerpt(xml, "<KmsRequest", "</KmsRequest>");
        const std::string forged = replaced(genuine, "10:00:00", "10:00:01");
        const std::string renamed = replaced(forged, "xmldoc", "other");
        const std::string aside = "<aside>" + genuine + "</aside>";
        for (const std::string& content :
             {aside + forged, aside + renamed, replaced(renamed, "<UserUri>", aside + "<UserUri>"),
              genuine + "<aside Id='xmldoc'/>"}) {
            QVERIFY_FAILS(BadSignature, readKmsRequest(replaced(xml, genuine, content), context(&m_trk)));
        }
        QVERIFY_FAILS(Malformed, readKmsRequest(replaced(xml, genuine, genuine + renamed), context(&m_trk)));
    }

    void responsesComeBackInEachForm()
    {
        SeededRandom random;
        const TransportKeys withInk = TransportKeys::generate(random);
        for (const KmsResponseForm& form : {KmsResponseForm{}, {nullptr, true}, {&m_trk}, {&withInk, true}}) {
            const std::string init = writeKmsInit(m_request, m_kms.certificate, form);
            const std::string keys = revealed(writeKmsKeyProv(m_request, m_kms.keySets, form));
            QVERIFY(readKmsInit(init, m_request, form.keys) == m_kms.certificate);
            QVERIFY(readKeys(keys, form.keys) == m_kms.keySets);
            QCOMPARE(mentions(init, "1.0\"><KmsResponse "), form.keys != nullptr || form.signedRoot);
            QCOMPARE(mentions(keys, toHex(m_kms.keySets[0].ssk.reveal())), form.keys == nullptr);
        }
    }

    void aWrappedKeyIsTheKnownOne()
    {
        mikey::KeySet keySet = m_kms.keySets[0];
        keySet.ssk = crypto::Ssk(Bytes(32, 0x11));
        QVERIFY(mentions(revealed(writeKmsKeyProv(m_request, {keySet}, {&m_trk})),
                         ">lp8Vo0rFgH5w97A6WufGW2NAArOXh/KZbGOpbprk5clegeWE6OMNUsRaipAtyW3m<"));
    }

    void keysOpenOnlyWithTheirTrkAndSignature()
    {
        SeededRandom random;
        const TransportKeys keys = TransportKeys::generate(random);
        TransportKeys otherTrk = keys;
        otherTrk.trk = m_trk.trk;
        const std::string xml = revealed(writeKmsKeyProv(m_request, m_kms.keySets, {&keys}));
        QVERIFY_FAILS(CannotDecrypt, readKeys(xml, &otherTrk));
        QVERIFY_FAILS(CannotDecrypt, readKeys(xml));
        QVERIFY_FAILS(BadSignature, readKeys(replaced(xml, "<KeyPeriodNo>", "<KeyPeriodNo>1"), &keys));
        QVERIFY_FAILS(BadSignature, readKeys(bareKeys(), &keys));
        QVERIFY_FAILS(BadSignature,
                      readKmsInit(writeKmsInit(m_request, m_kms.certificate, {nullptr, true}), m_request, &keys));
    }

    void aResponseMustAnswerTheRequest()
    {
        QVERIFY_FAILS(Replayed, readInitWith("sip:alice", "sip:bob"));
        QVERIFY_FAILS(Replayed, readInitWith("v1/init", "v1/keyprov"));
        QVERIFY_FAILS(Replayed, readInitWith("10:00:00", "09:54:59"));
        QVERIFY_FAILS(UnknownKms, readInitWith("<KmsUri>kms", "<KmsUri>other"));
        QVERIFY_FAILS(UnknownKms, readInitWith("org</KmsUri><UserIdFormat>", "net</KmsUri><UserIdFormat>"));
        QVERIFY_FAILS(Malformed, readKeys(bareInit()));
    }

    void onlyAnUnsignedResponseMayShortenTheUrl()
    {
        KmsEnvelope answer = m_request;
        answer.requestUrl = "/keymanagement/identity/v1/init";
        QVERIFY(readKmsInit(writeKmsInit(answer, m_kms.certificate), m_request, nullptr) == m_kms.certificate);
        QVERIFY_FAILS(Replayed, readKmsInit(writeKmsInit(answer, m_kms.certificate, {&m_trk}), m_request, &m_trk));
    }

    void aCertificateMustBeInForceAndUsable()
    {
        const auto adding = [&](const std::string& xml) {
            return readInitWith("<UserIdFormat>", xml + "<UserIdFormat>");
        };
        QVERIFY(adding("<ValidFrom>2026-01-01T00:00:00</ValidFrom><ValidTo>2026-01-15T06:00:00-05:00</ValidTo>"
                       "<Revoked>false</Revoked>") == m_kms.certificate);
        QVERIFY_FAILS(RevokedKey, adding("<Revoked>true</Revoked>"));
        QVERIFY_FAILS(Expired, adding("<ValidTo>2026-01-15T09:59:59Z</ValidTo>"));
        QVERIFY_FAILS(Expired, adding("<ValidFrom>2026-01-16T00:00:00Z</ValidFrom>"));
        QVERIFY_FAILS(Unsupported, readInitWith("<UserIdFormat>2", "<UserIdFormat>1"));
        QVERIFY_FAILS(Unsupported, readInitWith("<ParameterSet>1", "<ParameterSet>2"));
        QVERIFY_FAILS(InvalidKey, readInitWith("<PubAuthKey>04", "<PubAuthKey>0400"));
        QVERIFY_FAILS(Malformed, readInitWith(">2592000<", ">0<"));
    }

    void aKeySetMustBeInForceAndOurs()
    {
        const auto with = [&](const std::string& from, const std::string& to) {
            return readKeys(replaced(bareKeys(), from, to));
        };
        QVERIFY(with("<UserID>", "<ValidFrom>2026-02-01T00:00:00Z</ValidFrom><UserID>") == m_kms.keySets);
        QVERIFY_FAILS(RevokedKey, with("<UserID>", "<Revoked>1</Revoked><UserID>"));
        QVERIFY_FAILS(Expired, with("<UserID>", "<ValidTo>2026-01-01T00:00:00Z</ValidTo><UserID>"));
        QVERIFY_FAILS(UnknownKms, with("org</KmsUri><UserUri>", "net</KmsUri><UserUri>"));
        QVERIFY_FAILS(InvalidKey, with("<KeyPeriodNo>", "<KeyPeriodNo>1"));
        QVERIFY_FAILS(InvalidKey, with("</UserDecryptKey>", "00</UserDecryptKey>"));
        QVERIFY_FAILS(InvalidKey, with("</UserSigningKeySSK>", "00</UserSigningKeySSK>"));
        QVERIFY_FAILS(InvalidKey, with("</UserPubTokenPVT>", "00</UserPubTokenPVT>"));
        QVERIFY_FAILS(Malformed, with("<UserID>", "<UserID>AAAA"));
    }

    void otherMakersSpellingsAreRead()
    {
        mikey::KeySet keySet = m_kms.keySets[0];
        keySet.ssk = crypto::Ssk(countingFrom(0, 32));
        std::string xml = revealed(writeKmsKeyProv(m_request, {keySet}));
        xml = replaced(xml, toBase64(keySet.uid), toHex(keySet.uid));
        xml = replaced(xml, R"( xsi:type="KeyContentType")", "");
        xml = replaced(xml, ">000102030405060708090a0b", ">\n 102030405060708090A0B");
        QVERIFY(readKeys(xml) == std::vector{keySet});

        const std::string certificate = excerpt(bareInit(), "<KmsCertificate", "</KmsCertificate>");
        QVERIFY(readInitWith(certificate, "<SignedKmsCertificate>" + certificate + "</SignedKmsCertificate>") ==
                m_kms.certificate);
    }

    void anErrorIsARefusalWithItsReason()
    {
        const std::string xml = writeKmsError(m_request, 403, "Not <yours>.", {&m_trk});
        QVERIFY_FAILS(Refused, readKmsInit(xml, m_request, &m_trk));
        QCOMPARE(readKmsError(xml).value().code, 403);
        QCOMPARE(readKmsError(xml).value().message, "Not <yours>.");
        QVERIFY(!readKmsError(bareInit()));
        QVERIFY(!readKmsError("Bad Gateway"));
    }

    void inspectionFindsWhatGivesTheUid()
    {
        const std::string init = replaced(bareInit(), "org</KmsUri><UserIdFormat>", "net</KmsUri><UserIdFormat>");
        const std::uint64_t since1970 = unixSeconds(m_request.time) / m_kms.certificate.keyPeriod;
        const std::string keys = replaced(bareKeys(), excerpt(bareKeys(), "<KeyPeriodNo>", "<"),
                                          "<KeyPeriodNo>" + std::to_string(since1970) + '<');
        const InspectedKms kms = inspectKmsResponses(init, keys);
        QVERIFY(kms.certificate == m_kms.certificate);
        QVERIFY(kms.keySets == m_kms.keySets);
        QVERIFY_FAILS(InvalidKey, inspectKmsResponses(replaced(init, ">2592000<", ">86400<"), keys));
        QVERIFY_FAILS(CannotDecrypt,
                      inspectKmsResponses(init, revealed(writeKmsKeyProv(m_request, kms.keySets, {&m_trk}))));
    }

    void inspectionTakesACertificateAlone()
    {
        const std::string alone = replaced(excerpt(bareInit(), "<KmsCertificate", "</KmsCertificate>"), " Version",
                                           " xmlns='urn:3gpp:ns:mcsecKMSInterface:1.0' Version");
        QVERIFY(inspectKmsResponses(alone, bareKeys()).certificate == m_kms.certificate);
        QVERIFY_FAILS(Malformed, inspectKmsResponses(bareKeys(), bareKeys()));
    }

    void streamwidesKeysAreReadAndHold()
    {
        SKIP_WITHOUT_SHARED_FILES();
        QFile file(sharedFile("vectors/streamwide.json"));
        QVERIFY(file.open(QFile::ReadOnly));
        const QJsonValue vectors = QJsonDocument::fromJson(file.readAll()).object();
        const QJsonValue kms = vectors["kms"];
        const auto tag = [](const QString& name, const QJsonValue& value) {
            return QString("<%1>%2</%1>\n")
                .arg(name, value.isDouble() ? QString::number(value.toInteger()) : value.toString());
        };
        const auto response = [&](const QString& message) {
            return ("<KmsResponse xmlns='urn:3gpp:ns:mcsecKMSInterface:1.0'>" + tag("KmsMessage", message) +
                    "</KmsResponse>")
                .toStdString();
        };
        const QString certificate = tag("KmsUri", kms["uri"]) + tag("UserIdFormat", 2) +
                                    tag("UserKeyPeriod", kms["key_period"]) + tag("UserKeyOffset", kms["key_offset"]) +
                                    tag("PubEncKey", kms["pub_enc_key"]) + tag("PubAuthKey", kms["pub_auth_key"]);
        QString keySets;
        for (const QJsonValue set : vectors["key_sets"].toArray()) {
            keySets += tag("KmsKeySet", tag("UserUri", set["uri"]) + tag("UserID", set["uid"]) +
                                            tag("KeyPeriodNo", set["period_no"]) + tag("UserDecryptKey", set["rsk"]) +
                                            tag("UserSigningKeySSK", set["ssk"]) + tag("UserPubTokenPVT", set["pvt"]));
        }
        const InspectedKms read = inspectKmsResponses(response(tag("KmsInit", tag("KmsCertificate", certificate))),
                                                      response(tag("KmsKeyProv", keySets)));
        QCOMPARE(read.keySets.size(), 4U);
        for (const mikey::KeySet& keySet : read.keySets) {
            mikey::checkKeySet(keySet, read.certificate);
        }
    }

private:
    KmsRequestContext context(const TransportKeys* keys) const
    {
        return {m_request.kmsUri, m_request.requestUrl, m_request.time, keys};
    }
    std::string bareInit() const { return writeKmsInit(m_request, m_kms.certificate); }
    std::string bareKeys() const { return revealed(writeKmsKeyProv(m_request, m_kms.keySets)); }
    mikey::KmsCertificate readInitWith(std::string_view from, std::string_view to) const
    {
        return readKmsInit(replaced(bareInit(), from, to), m_request, nullptr);
    }
    std::vector<mikey::KeySet> readKeys(const std::string& xml, const TransportKeys* keys = nullptr) const
    {
        return readKmsKeyProv(xml, m_request, m_kms.certificate, keys);
    }

    const KmsEnvelope m_request = alicesRequest();
    const TransportKeys m_trk = alicesTrk();
    const SampleKms& m_kms = sampleKms();
};

MUSTER_TEST(KmsDocumentsTest)

} // namespace muster::tests

#include "kms_documents_test.moc"
