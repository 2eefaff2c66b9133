#include "documents/files/enrolment.h"
#include "tests/interop/outside_program.h"
#include "tests/interop/upstream_sites.h"
#include "tests/support/runner.h"
#include "transport/certificates.h"

#include <QFile>
#include <QJsonArray>
#include <QJsonDocument>

namespace muster::tests {
namespace {

constexpr const char* seedElement = "<m:rgk";

QString wholeTextOf(const QString& path)
{
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? QString::fromUtf8(file.readAll()) : QString();
}

void awaitBound(const QString& protocol, quint16 port)
{
    const QString entry = QString("0100007F:%1 00000000:0000").arg(port, 4, 16, QChar(u'0')).toUpper();
    waitUntil("the port is open", [&] { return wholeTextOf("/proc/net/" + protocol).contains(entry); });
}

/// SIPp as the MC service server, with the agency's site as its issuer and KMS.
class StandardServer {
public:
    static constexpr const char* plain = "+g.3gpp.mcptt";

    explicit StandardServer(const UpstreamSites& sites)
    {
        const Instant now = SystemClock().now();
        const transport::Credentials authority = transport::makeAuthority("agency", now);
        const transport::Credentials own = transport::makeServerCredentials(authority, {"127.0.0.1"}, now);
        platform::replacePrivateFile(m_folder.filePath("server.pem"), asBytes(own.certificatePem));
        platform::replacePrivateFile(m_folder.filePath("server.key"), own.privateKeyPem.reveal());
        const QString configuration = filledIn("upstream_tls.cfg", {{"@TLS_PORT@", QString::number(m_tlsPort)},
                                                                    {"@SIPP_PORT@", QString::number(m_sippPort)},
                                                                    {"@FOLDER@", m_folder.path()}});
        m_tls.emplace("kamailio",
                      QStringList{"-DD", "-E", "-f", configuration, "-Y", m_folder.path(), "-w", m_folder.path()});
        awaitBound("tcp", m_tlsPort);
        account = {accountFor(sites.enrolment.front(), authority.certificatePem)};
    }

    /// For so many requests, authorisations included.
    void expect(int requests, const QString& answer = "200 OK", const QString& feature = plain)
    {
        QFile::remove(m_folder.filePath("messages"));
        const QString scenario = filledIn("upstream_server.xml", {{"@ANSWER@", answer}, {"@FEATURE@", feature}});
        m_sipp.emplace("sipp",
                       QStringList{"-sf", scenario, "-i", "127.0.0.1", "-ci", "127.0.0.1", "-mi", "127.0.0.1", "-p",
                                   QString::number(m_sippPort), "-m", QString::number(requests), "-nostdin",
                                   "-trace_msg", "-message_file", "messages"},
                       m_folder.path());
        awaitBound("udp", m_sippPort);
    }

    /// All that went to and fro. Throws unless the scenario has passed.
    QString transcript()
    {
        if (const Finished run = m_sipp->finish(); run.status != 0) {
            throw Error(ErrorCode::Refused, "SIPp failed: " + run.err.toStdString());
        }
        return wholeTextOf(m_folder.filePath("messages"));
    }

    std::vector<api::PrivateFile> account;

private:
    QString filledIn(const QString& name, const QMap<QString, QString>& values) const
    {
        QString text = wholeTextOf(MUSTER_SOURCE_DIR "/tests/interop/" + name);
        for (const auto& [placeholder, value] : values.asKeyValueRange()) {
            text.replace(placeholder, value);
        }
        platform::replacePrivateFile(m_folder.filePath(name), asBytes(text.toStdString()));
        return m_folder.filePath(name);
    }

    api::PrivateFile accountFor(const api::PrivateFile& file, const std::string& authority) const
    {
        const documents::Enrolment enrolment = documents::readEnrolment(file.reveal());
        const QJsonObject given =
            QJsonDocument::fromJson(QByteArray::fromStdString(std::string(asText(file.reveal())))).object();
        const QString url = QString::fromStdString(enrolment.site.nodes.front().httpsUrl);
        const QStringList ca =
            QString::fromStdString(enrolment.site.caPem + authority).split(u'\n', Qt::SkipEmptyParts);
        const QJsonObject json{{"muster_account", 1},
                               {"token_url", url + "/idms/token"},
                               {"client_id", QString::fromStdString(enrolment.clientId)},
                               {"client_secret", QString::fromStdString(toHex(enrolment.clientSecret.reveal()))},
                               {"ca", QJsonArray::fromStringList(ca)},
                               {"kms_url", url},
                               {"kms_uri", QString::fromStdString(enrolment.site.kmsUri)},
                               {"trk", given["trk"]},
                               {"ink", given["ink"]},
                               {"user", enrolment.user.text()},
                               {"sip_host", "127.0.0.1"},
                               {"sip_port", m_tlsPort},
                               {"server_identity", "sip:mcptt@example.org"}};
        return {"agency.account", asBytes(QJsonDocument(json).toJson().toStdString())};
    }

    QTemporaryDir m_folder;
    quint16 m_tlsPort = freeLoopbackPort();
    quint16 m_sippPort = freeLoopbackPort();
    std::optional<OutsideProgram> m_tls;
    std::optional<OutsideProgram> m_sipp;
};

} // namespace

class UpstreamSippTest : public QObject {
    Q_OBJECT

private slots:
    void aStandardServerGetsAnInheritedRegroupAndItsEnd()
    {
        UpstreamSites sites;
        StandardServer server(sites);
        server.expect(5);
        sites.console.ask(api::UpstreamSet{server.account});
        const api::RegroupReport preview =
            sites.console.preview(api::RegroupCreate{.groups = {"Fire"}, .keying = Keying::Seeded});
        QCOMPARE(preview.keying, Keying::Inherited);
        QVERIFY_SAYS(preview.warnings.join(u' '), "has not declared that it passes seeds on");
        QVERIFY_SAYS(preview.warnings.join(u' '), "2 members outside the regroup");

        QCOMPARE(sites.startHarbour().keying, Keying::Inherited);
        sites.console.ask(api::GroupRotate{TestSite::everyone});
        QCOMPARE(sites.console.status("Harbour").tally[HoldingState::Relayed], 2);
        sites.console.ask(api::RegroupEnd{"Harbour"});
        const QString transcript = server.transcript();
        QVERIFY_SAYS(transcript, "MESSAGE sip:mcptt@example.org SIP/2.0");
        QVERIFY_SAYS(transcript, "<regroup-action>create<");
        QVERIFY_SAYS(transcript, "<regroup-action>remove<");
        QVERIFY(!transcript.contains(seedElement));
    }

    void aServerThatStopsDeclaringSeedsIsSentNone()
    {
        UpstreamSites sites;
        StandardServer server(sites);
        server.expect(3, "200 OK", "+muster.rgk-seed");
        sites.console.ask(api::UpstreamSet{server.account});
        sites.console.ask(api::RegroupCreate{.users = {"patrol9"}});
        QVERIFY_SAYS(server.transcript(), seedElement);

        server.expect(3);
        QVERIFY_SAYS(refusalOfRequest(sites.console, api::RegroupCreate{.groups = {"Fire"}}), "no longer declares");
        QCOMPARE(sites.startHarbour().keying, Keying::Inherited);
        QVERIFY(!server.transcript().contains(seedElement));
    }

    void aWarningOrSilenceIsToldInPlainWords()
    {
        UpstreamSites sites;
        StandardServer server(sites);
        const api::RegroupCreate fire{.groups = {"Fire"}};
        server.expect(3, "403 Forbidden\nWarning: 399 mcptt.example.org \"160 user not authorised\"");
        sites.console.ask(api::UpstreamSet{server.account});
        QVERIFY_SAYS(refusalOfRequest(sites.console, fire),
                     "may not create regroups. It answered 403 (160 user not authorised). Nothing has changed there");
        server.transcript();

        server.expect(2, "100 Trying");
        QVERIFY_SAYS(refusalOfRequest(sites.console, fire), "Nothing has changed here, but it may have made");
        QVERIFY(sites.console.ask(api::RegroupList{}).isEmpty());
    }
};

MUSTER_TEST(UpstreamSippTest)

} // namespace muster::tests

#include "upstream_sipp_test.moc"
