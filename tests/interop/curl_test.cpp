#include "api/requests/interworking_requests.h"
#include "documents/kms/kms_request.h"
#include "documents/kms/kms_response.h"
#include "documents/tokens/openid.h"
#include "documents/xcap/group_document.h"
#include "documents/xcap/xcap_path.h"
#include "mikey/opener.h"
#include "radio/state_file.h"
#include "tests/interop/outside_program.h"
#include "tests/site/test_site.h"
#include "tests/support/runner.h"

namespace muster::tests {
namespace {

struct CurlAnswer {
    int status = 0;
    QString head;
    QString body;

    QStringList contentsOf(const QString& element) const
    {
        QStringList contents;
        for (const QRegularExpressionMatch& match :
             QRegularExpression('<' + element + "(?: [^>]*)?>([^<]*)<").globalMatch(body)) {
            contents.append(match.captured(1));
        }
        return contents;
    }
};

/// A newly enrolled radio that is nothing but `curl`, on TLS 1.3 and trusting only the site's authority.
class CurlRadio {
public:
    CurlRadio(TestSite& site, const QString& user)
        : m_site(site),
          m_enrolment(radio::readEnrolmentFile(site.enrol(user))),
          m_caFile(site.ask(api::SiteStatus{}).caFile)
    {
        const CurlAnswer answer =
            send("/idms/token", {"--data", "grant_type=client_credentials", "--data-urlencode",
                                 QString::fromStdString("client_id=" + m_enrolment.clientId), "--data",
                                 QString::fromStdString("client_secret=" + toHex(m_enrolment.clientSecret.reveal()))});
        m_token = QString::fromStdString(documents::readTokenAnswer(answer.body.toStdString()).accessToken);
    }

    const documents::TransportKeys& transportKeys() const { return m_enrolment.transportKeys; }
    QString urlOf(const QString& path) const
    {
        return QString::fromStdString(m_enrolment.site.nodes.front().httpsUrl) + path;
    }
    static QString kmsPath(const QString& rest) { return "/keymanagement/identity/v1/" + rest; }
    documents::KmsEnvelope envelopeFor(const QString& rest) const
    {
        return {m_enrolment.user.utf8(), m_enrolment.site.kmsUri, m_site.clock().now(),
                urlOf(kmsPath(rest)).toStdString()};
    }

    CurlAnswer send(const QString& path, const QStringList& options = {}) const
    {
        const QString all =
            outputOf("curl", QStringList{"--disable", "--silent", "--show-error", "--include", "--noproxy", "*",
                                         "--path-as-is", "--tlsv1.3", "--cacert", m_caFile, urlOf(path)} +
                                 options);
        return {all.section(u' ', 1, 1).toInt(), all.section("\r\n\r\n", 0, 0), all.section("\r\n\r\n", 1)};
    }
    CurlAnswer ask(const QString& path, const QStringList& options = {}) const
    {
        return send(path, options + QStringList{"--header", "Authorization: Bearer " + m_token});
    }
    CurlAnswer askKms(const QString& rest, const std::string& body = {}, const QStringList& options = {}) const
    {
        return ask(kmsPath(rest),
                   options + QStringList{"--header", "Content-Type: application/xml", "--header",
                                         "Accept: application/xml", "--data-raw", QString::fromStdString(body)});
    }

private:
    TestSite& m_site;
    documents::Enrolment m_enrolment;
    QString m_caFile;
    QString m_token;
};

} // namespace

class CurlTest : public QObject {
    Q_OBJECT

    /// As Streamwide's client is described in its "secured" mode: unsigned, with a local time and URLs of its own.
    static std::string bareRequestOf(const std::string& user)
    {
        return "<KmsRequest xmlns='urn:3gpp:ns:mcsecKMSInterface:1.0' Id='kmsRequest' Version='1.0.0'><UserUri>" +
               user +
               "</UserUri><KmsUri>https://127.0.0.1</KmsUri><Time>2020-02-02T02:02:02</Time>"
               "<ClientReqUrl>https://127.0.0.1/keymanagement/identity/v1/keyprov</ClientReqUrl></KmsRequest>";
    }

    static QString rootOf(const CurlAnswer& answer)
    {
        return QRegularExpression(R"(<(\w+))").match(answer.body).captured(1);
    }

private slots:
    void itFetchesAKeySetThatOpensTheUsersGmk()
    {
        TestSite site({"engine1"});
        const CurlRadio curl(site, "engine1");
        const documents::TransportKeys* keys = &curl.transportKeys();
        const documents::KmsEnvelope init = curl.envelopeFor("init");
        const mikey::KmsCertificate kms = documents::readKmsInit(
            curl.askKms("init", documents::writeKmsRequest(init, keys)).body.toStdString(), init, keys);

        const QString path = "keyprov/sip%3Aengine1%40example.org";
        const documents::KmsEnvelope request = curl.envelopeFor(path);
        const CurlAnswer answer = curl.askKms(path, documents::writeKmsRequest(request, keys));
        QCOMPARE(answer.status, 200);
        QVERIFY(answer.head.contains("Cache-Control: no-store"));
        QCOMPARE(answer.body.count("xsi:type=\"EncKeyContentType\""), 3);
        const std::vector<mikey::KeySet> keySets =
            documents::readKmsKeyProv(answer.body.toStdString(), request, kms, keys);
        mikey::checkKeySet(keySets.at(0), kms);

        const radio::GroupKey held = site.radio("engine1").groupKeys.at(0);
        QVERIFY(mikey::Gmk(mikey::Opener({kms}, keySets).open(held.message).key.reveal()) == held.key);
    }

    void itFetchesTheDocumentOfItsOwnGroupOnly()
    {
        TestSite site({"engine1", "medic4"});
        site.order(api::GroupCreate{.name = "Medics", .users = {"medic4"}});
        const CurlRadio curl(site, "engine1");
        const auto pathOf = [&](const QString& group) {
            return "/xcap-root/" + QString::fromStdString(documents::writeXcapPath(
                                       documents::XcapPath::groupDocument(site.status(group).id)));
        };
        const CurlAnswer answer = curl.ask(pathOf(TestSite::everyone));
        QCOMPARE(answer.status, 200);
        QVERIFY2(answer.head.contains("application/vnd.oma.poc.groups+xml") && answer.head.contains("ETag: \""),
                 qPrintable(answer.head));
        QVERIFY(answer.body.contains("uri=\"sip:engine1@example.org\""));
        QCOMPARE(documents::readGroupDocument(answer.body.toStdString()).id, site.status(TestSite::everyone).id);

        QCOMPARE(curl.ask(pathOf("Medics")).status, 403);
        QCOMPARE(curl.send(pathOf(TestSite::everyone)).status, 401);
    }

    void itMayTakeTheSiteForItsProxy()
    {
        TestSite site({"engine1"});
        const CurlRadio curl(site, "engine1");
        const auto absolute = [&](const QString& path) { return QStringList{"--request-target", curl.urlOf(path)}; };
        const std::string signedForInit = documents::writeKmsRequest(curl.envelopeFor("init"), &curl.transportKeys());

        QCOMPARE(curl.send("/", absolute("/xcap-root/org.3gpp.mcptt.ue-init-config/users/sip:a/a")).status, 200);
        QCOMPARE(curl.ask("/", absolute("/xcap-root/org.3gpp.mcptt.service-config/global/service-config.xml")).status,
                 200);
        QCOMPARE(curl.askKms("", signedForInit, absolute(CurlRadio::kmsPath("init"))).status, 200);
        const CurlAnswer elsewhere = curl.askKms("init", signedForInit, absolute(CurlRadio::kmsPath("keyprov")));
        QVERIFY2(elsewhere.body.contains("signed for another URL"), qPrintable(elsewhere.body));
    }

    void onlyTheStreamwideDialectIsServedWithoutASignature()
    {
        TestSite site({"engine1"});
        const CurlRadio curl(site, "engine1");
        for (const Dialect dialect : {Dialect::Standard, Dialect::Streamwide, Dialect::Openmcx}) {
            site.order(api::UserChange{.user = "engine1", .dialect = dialect});
            for (const std::string& body : {std::string(), bareRequestOf("sip:engine1@example.org")}) {
                const CurlAnswer answer = curl.askKms("keyprov/sip:engine1@example.org", body);
                QCOMPARE(answer.status == 200, dialect == Dialect::Streamwide);
                QCOMPARE(answer.body.contains("UserDecryptKey"), dialect == Dialect::Streamwide);
            }
        }
    }

    void aClientThatCannotUnwrapGetsOneKeySetInClearUnderTheRootOfItsMode()
    {
        TestSite site({});
        site.ask(api::UserCreate{.id = "engine1", .mcdataId = "data1", .dialect = Dialect::Streamwide});
        const CurlRadio curl(site, "engine1");
        const CurlAnswer init = curl.askKms("init");
        QCOMPARE(rootOf(init), "KmsResponse");
        QCOMPARE(init.contentsOf("KmsUri").at(0), "kms.example.org");
        const auto inspect = [&init](const CurlAnswer& keys) {
            return documents::inspectKmsResponses(init.body.toStdString(), keys.body.toStdString());
        };
        const mikey::KmsCertificate kms = inspect(curl.askKms("keyprov")).certificate;

        // It asks for the first second of a period, in lower case, and escapes nothing.
        const std::uint64_t next = kms.periodAt(site.clock().now()) + 1;
        const QString time =
            QString::number(next * kms.keyPeriod % (1ULL << 32), 16).rightJustified(8, u'0') + "00000000";
        for (const std::string user : {"sip:engine1@example.org", ""}) {
            const QString path = "keyprov/" + QString::fromStdString(user) + u'/' + time;
            const CurlAnswer plain = curl.askKms(path);
            const CurlAnswer secured = curl.askKms(path, bareRequestOf(user));
            QCOMPARE(rootOf(plain), "KmsResponse");
            QVERIFY2(secured.body.contains(QRegularExpression("<SignedKmsResponse[^>]*><KmsResponse")),
                     qPrintable(secured.body));
            for (const CurlAnswer& answer : {plain, secured}) {
                QCOMPARE(answer.status, 200);
                QVERIFY(answer.head.contains("Content-Length: "));
                QCOMPARE(answer.contentsOf("UserUri"), QStringList(2, "sip:engine1@example.org"));
                QCOMPARE(answer.contentsOf("KeyPeriodNo"), QStringList{QString::number(next)});
                QVERIFY(answer.contentsOf("UserDecryptKey").at(0).contains(QRegularExpression("^04[0-9a-f]{512}$")));
                mikey::checkKeySet(inspect(answer).keySets.at(0), kms);
            }
        }
        QCOMPARE(curl.askKms("init", {}, {"--header", "Host: localhost"}).contentsOf("ClientReqUrl"),
                 QStringList{"https://localhost/keymanagement/identity/v1/init"});
    }

    void thatDialectLoosensNothingElse()
    {
        TestSite site({"medic4"});
        site.ask(api::UserCreate{.id = "engine1", .dialect = Dialect::Streamwide});
        const crypto::SecretBytes record =
            documents::writeInterKmRec({{1}, {2}, crypto::SecretBytes(asBytes("payload"))});
        site.ask(api::InterworkingLoad{"engine1", {{"record", record.reveal()}}});
        const CurlRadio curl(site, "engine1");
        QCOMPARE(curl.askKms("keyprov/sip:medic4@example.org").status, 403);
        QCOMPARE(curl.askKms("keyprov", bareRequestOf("sip:medic4@example.org")).status, 403);
        QCOMPARE(curl.send(CurlRadio::kmsPath("keyprov"), {"--data-raw", ""}).status, 401);

        const CurlAnswer bare = curl.askKms("keyprov");
        QVERIFY(bare.status == 200 && !bare.body.contains("InterKMRec"));
        QCOMPARE(site.ask(api::InterworkingList{}).users.at(0).records.at(0).state, HoldingState::Pending);

        const documents::TransportKeys others = documents::TransportKeys::generate(site.random());
        QCOMPARE(curl.askKms("keyprov", documents::writeKmsRequest(curl.envelopeFor("keyprov"), &others)).status, 403);
        const CurlAnswer wrapped =
            curl.askKms("keyprov", documents::writeKmsRequest(curl.envelopeFor("keyprov"), &curl.transportKeys()));
        QVERIFY(wrapped.body.contains("EncKeyContentType") && wrapped.body.contains("InterKMRec"));

        site.order(api::UserLockOut{"engine1"});
        QCOMPARE(curl.askKms("keyprov").status, 401);
    }
};

MUSTER_TEST(CurlTest)

} // namespace muster::tests

#include "curl_test.moc"
