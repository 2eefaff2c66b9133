#include "api/requests/signalling_requests.h"
#include "documents/common/service_names.h"
#include "documents/protection/xml_protection.h"
#include "documents/sip/info_body.h"
#include "documents/sip/regroup_body.h"
#include "tests/documents/samples.h"
#include "tests/site/bare_client.h"

#include <QFile>
#include <QProcess>
#include <QTemporaryDir>

namespace muster::tests {

using namespace documents;

namespace {

constexpr const char* c14n10 = "http://www.w3.org/TR/2001/REC-xml-c14n-20010315";
constexpr const char* c14n11 = "http://www.w3.org/2006/12/xml-c14n11";
constexpr const char* c14nExclusive = "http://www.w3.org/2001/10/xml-exc-c14n#";
constexpr const char* envelopedSignature = "http://www.w3.org/2000/09/xmldsig#enveloped-signature";

/// A signature for xmlsec to fill in.
struct SignatureTemplate {
    QString uri;
    QString canonicalisation = c14n10;
    QStringList transforms;
    int macBits = 0;

    std::string xml() const
    {
        QString steps;
        for (const QString& transform : transforms) {
            const QString prefixes = QString("<InclusiveNamespaces xmlns='%1' PrefixList='v'/>").arg(c14nExclusive);
            steps += QString("<ds:Transform Algorithm='%1'>%2</ds:Transform>")
                         .arg(transform, transform == c14nExclusive ? prefixes : "");
        }
        return QString(R"(<ds:Signature xmlns:ds='http://www.w3.org/2000/09/xmldsig#'><ds:SignedInfo><!-- note -->
            <ds:CanonicalizationMethod Algorithm='%1'/>
            <ds:SignatureMethod Algorithm='http://www.w3.org/2001/04/xmldsig-more#hmac-sha256'>%2</ds:SignatureMethod>
            <ds:Reference URI='%3'>%4<ds:DigestMethod Algorithm='http://www.w3.org/2001/04/xmlenc#sha256'/>
            <ds:DigestValue/></ds:Reference></ds:SignedInfo><ds:SignatureValue/></ds:Signature>)")
            .arg(canonicalisation,
                 macBits > 0 ? QString("<ds:HMACOutputLength>%1</ds:HMACOutputLength>").arg(macBits) : "", uri,
                 steps.isEmpty() ? "" : "<ds:Transforms>" + steps + "</ds:Transforms>")
            .toStdString();
    }
};

} // namespace

/// The `xmlsec1` program gives a second opinion on Muster's XML signatures and encryption, in both directions.
class XmlsecTest : public QObject {
    Q_OBJECT

private slots:
    void itVerifiesOurSignedParts()
    {
        const std::string signatures = writeSignatures({{"p1@example.org", m_part}}, m_csk);
        xmlsec(QStringList{"--verify"} + partOptions(m_part), signatures);
        QVERIFY_FAILS(Refused, xmlsec(QStringList{"--verify"} + partOptions(m_part + ' '), signatures));
    }

    void itVerifiesEachPartOfWhatASiteSendsAndOpensIt()
    {
        TestSite site({});
        site.ask(api::UserCreate{.id = "engine1"});
        site.ask(api::BearerSet{{"Harbour", "000001F11000", {7}, "239.1.1.1", 5004}});
        BareClient radio(site, "engine1");
        QCOMPARE(radio.authorise(radio.token()), "200");
        waitUntil("the bearer is announced", [&] { return !radio.received().empty(); });

        const std::vector<transport::BodyPart> parts = transport::bodyPartsOf(radio.received().front());
        const std::string& signatures = transport::findPart(parts, documents::media::signatures)->content;
        const auto verify = [&](std::size_t number, const std::string& content) {
            xmlsec({"--verify", "--hmackey", fileHolding(radio.keys().integrityKey().reveal()), "--node-xpath",
                    QString("/*/*[%1]").arg(number + 1),
                    "--url-map:cid:" + QString::fromStdString(parts.at(number).contentId),
                    fileHolding(asBytes(content))},
                   signatures);
        };
        for (const std::size_t number : {0, 1}) {
            verify(number, parts.at(number).content);
            QVERIFY_FAILS(Refused, verify(number, parts.at(1 - number).content));
        }
        QVERIFY(!mentions(parts.at(0).content, "engine1"));
        QCOMPARE(contentOf(xmlsec(QStringList{"--decrypt"} + aesKey(radio.keys()), parts.at(0).content), "mcpttURI"),
                 "sip:engine1@example.org");
    }

    void itVerifiesOurKmsDocuments()
    {
        for (const std::string& xml : {writeKmsRequest(m_request, &m_trk), wrappedKeys(),
                                       writeKmsInit(m_request, sampleKms().certificate, {&m_trk}),
                                       writeKmsError(m_request, 403, "<\"Süd\" & 'Ost'>\r\n\t.", {&m_trk})}) {
            xmlsec(QStringList{"--verify"} + kmsOptions(), xml);
            QVERIFY_FAILS(Refused, xmlsec(QStringList{"--verify"} + kmsOptions(), replaced(xml, "alice", "bob")));
        }
    }

    void weVerifyEachCanonicalisation_data()
    {
        QTest::addColumn<QString>("algorithm");
        QTest::newRow("1.0") << c14n10;
        QTest::newRow("1.0 with comments") << c14n10 + QString("#WithComments");
        QTest::newRow("1.1") << c14n11;
        QTest::newRow("1.1 with comments") << c14n11 + QString("#WithComments");
        QTest::newRow("exclusive") << c14nExclusive;
        QTest::newRow("exclusive with comments") << c14nExclusive + QString("WithComments");
    }

    void weVerifyEachCanonicalisation()
    {
        QFETCH(QString, algorithm);
        verifyPartSignedWith({.uri = "cid:p1@example.org", .canonicalisation = algorithm});
        QVERIFY(readRequest(requestSignedWith({"#inner", algorithm, {algorithm}})) == m_request);
    }

    void aKmsSignatureMayCoverTheElementOrTheRoot()
    {
        for (const SignatureTemplate& form : {SignatureTemplate{.uri = "#inner"},
                                              {.uri = "#outer", .transforms = {envelopedSignature}},
                                              {.uri = "", .transforms = {envelopedSignature}},
                                              {.uri = "", .transforms = {envelopedSignature, c14nExclusive}}}) {
            const std::string xml = requestSignedWith(form);
            QVERIFY(readRequest(xml) == m_request);
            QVERIFY_FAILS(BadSignature, readRequest(replaced(xml, "10:00:00", "10:00:01")));
        }
    }

    void aValidSignatureOverSomethingElseIsRefused()
    {
        QVERIFY_FAILS(BadSignature, readRequest(requestSignedWith({.uri = "#aside"})));
        QVERIFY_FAILS(BadSignature, readRequest(requestSignedWith({.uri = "#inner", .transforms = {c14n10, c14n10}})));
        QVERIFY_FAILS(BadSignature, verifyPartSignedWith({.uri = "cid:p1@example.org", .transforms = {c14n10}}));
    }

    void onlySipTakesAShortenedMac()
    {
        verifyPartSignedWith({.uri = "cid:p1@example.org", .macBits = 128});
        QVERIFY_FAILS(BadSignature, verifyPartSignedWith({.uri = "cid:p1@example.org", .macBits = 120}));
        QVERIFY(readRequest(requestSignedWith({.uri = "#inner", .macBits = 256})) == m_request);
        QVERIFY_FAILS(BadSignature, readRequest(requestSignedWith({.uri = "#inner", .macBits = 128})));
    }

    void itOpensOurSeedAndWeItsOwn()
    {
        const RegroupBody body{.regroup = groupNamed("flood"),
                               .preconfiguredGroup = groupNamed("all"),
                               .seed = m_random.secret<mikey::RgkSeed>()};
        const std::string ours = writeRegroupRequest(body, {m_csk, m_random});
        const std::string opened = xmlsec(QStringList{"--decrypt"} + aesKey(m_csk), ours);
        QCOMPARE(contentOf(opened, "m:seed"), toHex(body.seed->reveal()));

        const std::string theirs = xmlsec(QStringList{"--encrypt", "--xml-data", fileHolding(asBytes(opened)),
                                                      "--node-xpath", "//*[local-name()='seed']/.."} +
                                              aesKey(m_csk),
                                          emptied(excerpt(ours, "<EncryptedData", "</EncryptedData>")));
        QVERIFY(!mentions(theirs, toHex(body.seed->reveal())));
        QVERIFY(readRegroupBody(theirs, &m_csk).seed == body.seed);
    }

    void weOpenItsContentInTheParentsNamespaces()
    {
        const std::string clear = R"(<i:mcpttinfo xmlns:i='urn:3gpp:ns:mcpttInfo:1.0'><i:mcptt-Params>
            <i:mcptt-client-id> <i:mcpttString>a &amp; b</i:mcpttString> </i:mcptt-client-id>
            </i:mcptt-Params></i:mcpttinfo>)";
        const std::string ours = writeInfoBody({.clientId = "x"}, {m_csk, m_random});
        const std::string theirs =
            xmlsec(QStringList{"--encrypt"} + aesKey(m_csk) +
                       QStringList{"--xml-data", fileHolding(asBytes(clear)), "--node-xpath", "/*/*/*"},
                   emptied(excerpt(ours, "<EncryptedData", "</EncryptedData>")));
        QVERIFY(!mentions(theirs, "mcpttString"));
        QCOMPARE(readInfoBody(theirs, &m_csk).clientId, "a & b");
    }

    void itUnwrapsOurKeysAndWeItsOwn()
    {
        const mikey::KeySet& keySet = sampleKms().keySets[0];
        const QStringList options = aesKey(m_trk.forWrapping(alice));
        // The program starts only from an EncryptedData, which has the same content as an EncryptedKey.
        const auto renamed = [](const std::string& xml, const std::string& from, const std::string& to) {
            return replaced(replaced(excerpt(xml, '<' + from, from + '>'), from, to), from, to);
        };
        const std::string ours = renamed(wrappedKeys(), "EncryptedKey", "EncryptedData");
        const std::string padded = std::string(asText(keySet.rsk.reveal())) + std::string(6, '\0');
        QCOMPARE(xmlsec(QStringList{"--decrypt"} + options, ours), padded + '\7');

        const auto readWrapped = [&](const std::string& octets) {
            const std::string theirs = xmlsec(
                QStringList{"--encrypt", "--binary-data", fileHolding(asBytes(octets))} + options, emptied(ours));
            const std::string bare = revealed(writeKmsKeyProv(m_request, {keySet}, {nullptr, true}));
            std::string xml =
                replaced(bare, toHex(keySet.rsk.reveal()), renamed(theirs, "EncryptedData", "EncryptedKey"));
            xml = replaced(xml, "</SignedKmsResponse>", SignatureTemplate{"#xmldoc"}.xml() + "</SignedKmsResponse>");
            return readKmsKeyProv(xmlsec(QStringList{"--sign"} + kmsOptions(), xml), m_request, sampleKms().certificate,
                                  &m_trk);
        };
        QVERIFY(readWrapped(padded + '\7') == std::vector{keySet});
        QVERIFY_FAILS(CannotDecrypt, readWrapped(padded + '\0'));
        QVERIFY_FAILS(CannotDecrypt, readWrapped(padded + '\x09'));
    }

private:
    /// Gives what it prints. Throws `Refused` if it fails.
    std::string xmlsec(const QStringList& arguments, const std::string& xml)
    {
        QProcess process;
        process.start("xmlsec1", arguments + QStringList{fileHolding(asBytes(xml))});
        if (!process.waitForFinished()) {
            throw Error(ErrorCode::NotFound, "xmlsec1 did not run.", "./run test installs it.");
        }
        if (process.exitCode() != 0) {
            throw Error(ErrorCode::Refused, process.readAllStandardError().toStdString());
        }
        return process.readAllStandardOutput().toStdString();
    }

    QString fileHolding(ByteView content)
    {
        QFile file(m_folder.filePath(QString::number(++m_files)));
        if (!file.open(QFile::WriteOnly) || file.write(QByteArrayView(content).toByteArray()) < 0) {
            throw Error(ErrorCode::File, file.errorString().toStdString());
        }
        return file.fileName();
    }

    QStringList aesKey(const ProtectionKeys& keys)
    {
        return {"--aeskey:" + QString::fromStdString(keys.keyName()), fileHolding(keys.confidentialityKey().reveal())};
    }

    QStringList partOptions(const std::string& part)
    {
        return {"--hmackey", fileHolding(m_csk.integrityKey().reveal()), "--url-map:cid:p1@example.org",
                fileHolding(asBytes(part))};
    }

    QStringList kmsOptions()
    {
        QStringList options{"--hmackey", fileHolding(m_trk.forSigning(alice).integrityKey().reveal())};
        for (const char* element : {"SignedKmsRequest", "KmsRequest", "KmsResponse", "Aside"}) {
            options << "--id-attr:Id" << element;
        }
        return options;
    }

    void verifyPartSignedWith(const SignatureTemplate& form)
    {
        const std::string blank =
            "<signatures xmlns='urn:3gpp:ns:mcpttSignedDoc:1.0' xmlns:v='urn:vendor' xml:id='s'>" + form.xml() +
            "</signatures>";
        verifySignatures(xmlsec(QStringList{"--sign"} + partOptions(m_part), blank), {{"p1@example.org", m_part}},
                         m_csk);
    }

    std::string requestSignedWith(const SignatureTemplate& form)
    {
        return xmlsec(QStringList{"--sign"} + kmsOptions(), R"(<?note before?>
            <SignedKmsRequest xmlns='urn:3gpp:ns:mcsecKMSInterface:1.0' xmlns:v='urn:vendor' xmlns:w='urn:unused'
                Id='outer' xml:lang='en' xml:id='r'>
              <KmsRequest Version='1.1.0' Id='inner'><!-- note --><UserUri>sip:alice@example.org</UserUri>
                <KmsUri>kms.example.org</KmsUri><Time>2026-01-15T10:00:00</Time><TrK-ID>ignored</TrK-ID>
                <ClientReqUrl>https://kms.example.org/keymanagement/identity/v1/init</ClientReqUrl>
              </KmsRequest><Aside Id='aside'/>)" + form.xml() + "</SignedKmsRequest>");
    }

    std::optional<KmsEnvelope> readRequest(const std::string& xml) const
    {
        return readKmsRequest(xml, {m_request.kmsUri, m_request.requestUrl, m_request.time, &m_trk});
    }

    std::string wrappedKeys() const { return revealed(writeKmsKeyProv(m_request, sampleKms().keySets, {&m_trk})); }
    static std::string emptied(const std::string& xml) { return replaced(xml, contentOf(xml, "CipherValue"), ""); }

    const ProtectionKeys m_csk = alicesCsk();
    const TransportKeys m_trk = alicesTrk();
    const KmsEnvelope m_request = alicesRequest();
    const std::string m_part = "<part>Not in canonical form<empty /></part>\r\n";
    SeededRandom m_random;
    QTemporaryDir m_folder;
    int m_files = 0;
};

MUSTER_TEST(XmlsecTest)

} // namespace muster::tests

#include "xmlsec_test.moc"
