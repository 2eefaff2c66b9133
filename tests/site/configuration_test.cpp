#include "api/requests/handset_requests.h"
#include "base/attempt.h"
#include "documents/common/service_names.h"
#include "documents/xcap/configuration.h"
#include "documents/xcap/gmop.h"
#include "documents/xcap/user_profile.h"
#include "tests/site/bare_client.h"
#include "tests/support/runner.h"
#include "tests/support/shared_files.h"

#include <QProcess>
#include <QRegularExpression>

namespace muster::tests {
namespace {

using documents::XcapPath;

/// A client of `engine1` that reads documents.
class DocumentReader {
public:
    static constexpr const char* device = "urn:uuid:5d0c7e52-3b1a-4f60-9a77-0c1e2f3a4b5c";

    explicit DocumentReader(TestSite& site) : client(site, "engine1"), token(client.token()) {}

    transport::HttpResponse ask(const XcapPath& path, transport::HttpRequest request = {})
    {
        request.target = std::string(documents::xcapRootPath) + documents::writeXcapPath(path);
        return client.send(request, token);
    }
    QString textAt(const XcapPath& path) { return QString::fromStdString(ask(path).body); }

    const XcapPath initial = XcapPath::initialConfiguration(device);
    const XcapPath ue = XcapPath::ueConfiguration(TestSite::userId("engine1"), device);
    const XcapPath service = XcapPath::serviceConfiguration();
    const XcapPath profile = XcapPath::userProfile(Service::Mcptt, TestSite::userId("engine1"));
    BareClient client;
    std::string token;
};

/// Empty if it is valid.
QString schemaFaultsOf(const QString& xml, const QString& schema)
{
    QProcess xmllint;
    xmllint.start("xmllint", {"--nonet", "--noout", "--schema", sharedFile("schemas/" + schema), "-"});
    xmllint.write(xml.toUtf8());
    xmllint.closeWriteChannel();
    const bool isValid =
        xmllint.waitForFinished() && xmllint.exitStatus() == QProcess::NormalExit && xmllint.exitCode() == 0;
    return isValid ? QString() : "xmllint: " + xmllint.readAllStandardError();
}

api::HandsetsSet uploadOf(const QString& xml)
{
    return {.files = {api::PrivateFile("own.xml", asBytes(xml.toStdString()))}};
}

} // namespace

class ConfigurationTest : public QObject {
    Q_OBJECT

private slots:
    void theDocumentsFitTheirSchemas()
    {
        SKIP_WITHOUT_SHARED_FILES();
        TestSite site({});
        site.ask(api::UserCreate{.id = "engine1", .name = "Engine <1>"});
        DocumentReader reader(site);
        QCOMPARE(schemaFaultsOf(reader.textAt(reader.initial), "ue-init-config.xsd"), "");
        QCOMPARE(
            schemaFaultsOf(reader.textAt(XcapPath::initialConfiguration("my phone, 100% [2]")), "ue-init-config.xsd"),
            "");
        QCOMPARE(schemaFaultsOf(site.ask(api::HandsetsShow{}).initialConfiguration, "ue-init-config.xsd"), "");
        QCOMPARE(schemaFaultsOf(reader.textAt(reader.service), "Servconf.xsd"), "");
        // First in no group, then in one and in two.
        for (const char* group : {"Fire", "Medics", "Police"}) {
            QCOMPARE(schemaFaultsOf(reader.textAt(reader.ue), "ue-config.xsd"), "");
            QCOMPARE(schemaFaultsOf(reader.textAt(reader.profile), "mcptt-user-profile.xsd"), "");
            site.ask(api::GroupCreate{.name = group, .users = {"engine1"}});
        }
        QVERIFY(schemaFaultsOf(reader.textAt(reader.ue).replace(">false<", ">no<"), "ue-config.xsd")
                    .contains("IPv6Preferred"));
    }

    void aHandsetWithNoTokenLearnsWhereTheServersAreAndNothingOfAnybody()
    {
        TestSite site({"engine1"});
        site.ask(api::HandsetsSet{.plmn = "23415", .apn = "mcx.county", .clientId = "county-handsets"});
        DocumentReader reader(site);
        reader.token.clear();
        const transport::HttpResponse answer = reader.ask(reader.initial);
        QCOMPARE(answer.headers.value("Content-Type"), "application/vnd.3gpp.mcptt-ue-init-config+xml");

        const documents::InitialConfiguration told = documents::readInitialConfiguration(answer.body);
        const std::string url = site.ask(api::SiteStatus{}).url.toStdString();
        QCOMPARE(told.plmn + ' ' + told.apn + ' ' + told.coreApn + ' ' + told.clientId,
                 "23415 mcx.county internet county-handsets");
        QCOMPARE(told.authorizationEndpoint, url + "/idms/authorize");
        QCOMPARE(told.tokenEndpoint, url + "/idms/token");
        QCOMPARE(told.httpProxy, url);
        QCOMPARE(told.kmsUrl, url);
        QCOMPARE(told.gmsXcapRoot, url + "/xcap-root/");
        QCOMPARE(told.cmsXcapRoot, url + "/xcap-root/");
        QCOMPARE(told.gmsUri, "sip:gms@example.org");
        QCOMPARE(told.serverUris.at(Service::Mcdata), "sip:mc-server@example.org");
        const QString text = QString::fromStdString(answer.body);
        QVERIFY(text.contains(QString("<Instance-ID-URN>%1<").arg(DocumentReader::device)));
        QVERIFY(!text.contains("engine1") && !text.contains("everyone", Qt::CaseInsensitive));
    }

    void theOtherDocumentsNeedTheUsersOwnValidTokenWithItsScope()
    {
        TestSite site({"engine1", "medic4"});
        DocumentReader reader(site);
        const auto answers = [&] { return QList{reader.ask(reader.ue).status, reader.ask(reader.service).status}; };
        QCOMPARE(answers(), QList<int>(2, 200));
        for (const char* other : {"medic4", "nobody"}) {
            QCOMPARE(reader.ask(XcapPath::ueConfiguration(TestSite::userId(other), DocumentReader::device)).status,
                     403);
        }

        const std::string good = std::exchange(reader.token, "");
        QCOMPARE(answers(), QList<int>(2, 401));
        reader.token = reader.client.token(documents::scopeOf(Service::Mcptt, documents::Function::Gms));
        QCOMPARE(answers(), QList<int>(2, 403));
        QVERIFY(reader.textAt(reader.ue).contains("3gpp:mc:ptt_config_management_service"));
        reader.token = good;
        site.clock().advance(std::chrono::hours(2));
        QCOMPARE(answers(), QList<int>(2, 401));
        reader.token = reader.client.token();
        site.ask(api::UserLockOut{"engine1"});
        QCOMPARE(answers(), QList<int>(2, 401));
    }

    void anUnchangedDocumentIsNotSentAgainAndNoneCanBeWritten()
    {
        TestSite site({"engine1"});
        DocumentReader reader(site);
        const XcapPath group = XcapPath::groupDocument(site.status(TestSite::everyone).id);
        for (const XcapPath& path : {reader.initial, reader.ue, reader.service, reader.profile, group}) {
            const std::string tag = reader.ask(path).headers.value("ETag");
            for (const std::string& held : {tag, "W/" + tag, "\"old\", " + tag, std::string("*")}) {
                const transport::HttpResponse answer = reader.ask(path, {.headers = {{"If-None-Match", held}}});
                QCOMPARE(answer.status, 304);
                QCOMPARE(answer.headers.value("ETag"), tag);
            }
            QCOMPARE(reader.ask(path, {.headers = {{"If-None-Match", "\"old\""}}}).status, 200);
            for (const char* method : {"PUT", "POST", "DELETE"}) {
                const transport::HttpResponse answer = reader.ask(path, {.method = method, .body = "<a/>"});
                QCOMPARE(answer.status, 405);
                QVERIFY(answer.headers.value("Allow").starts_with("GET"));
            }
        }

        const transport::HttpRequest asBefore{
            .headers = {{"If-None-Match", reader.ask(reader.initial).headers.value("ETag")}}};
        site.ask(api::HandsetsSet{.plmn = "23415"});
        QCOMPARE(reader.ask(reader.initial, asBefore).status, 200);
        reader.token.clear();
        QCOMPARE(reader.ask(group, {.headers = {{"If-None-Match", "*"}}}).status, 401);
    }

    void aMemberReadsItsGroupWithoutTheMembers()
    {
        TestSite site({"engine1", "medic4"});
        const GroupId medics = site.ask(api::GroupCreate{.name = "Medics", .users = {"medic4"}}).groups.first();
        DocumentReader reader(site);
        const XcapPath own = XcapPath::groupDocument(site.status(TestSite::everyone).id);
        const transport::HttpRequest post{
            .method = "POST",
            .headers = {{"Content-Type", "application/vnd.3gpp.GMOP+xml"},
                        {"X-3GPP-Asserted-Identity", "sip:engine1@example.org"}},
            .body = documents::writeGmopRequest({documents::GmopRequest::Kind::GetExcludingMemberList})};

        const transport::HttpResponse answer = reader.ask(own, post);
        QCOMPARE(documents::readGroupDocument(answer.body).name, TestSite::everyone);
        QVERIFY(documents::readGroupDocument(answer.body).members.empty());
        QCOMPARE(answer.headers.value("ETag"), reader.ask(own).headers.value("ETag"));
        QCOMPARE(reader.ask(XcapPath::groupDocument(medics), post).status, 403);
        QCOMPARE(reader.ask(reader.profile, post).status, 405);
    }

    void uploadedDocumentsStandInUntilTheyAreRemoved()
    {
        using enum api::ConfigurationDocument;
        TestSite site({"engine1"});
        DocumentReader reader(site);
        const QString ownService = reader.textAt(reader.service);
        const QString ofAnotherDevice = reader.textAt(XcapPath::ueConfiguration(reader.ue.user, "urn:uuid:other"));
        site.ask(uploadOf(QString(ownService).replace("PT4S", "PT9S")));
        site.ask(uploadOf(QString(ofAnotherDevice).replace("N10>1<", "N10>3<")));
        const api::Report report = site.ask(uploadOf(reader.textAt(reader.initial)
                                                         .replace("<on-network>", "<!-- ask Ann --><on-network>")
                                                         .replace("<GMS-URI>sip:gms", "<GMS-URI>sip:groups")));
        QCOMPARE(report.warnings.size(), 1);
        QVERIFY(report.warnings.first().contains("sip:groups@example.org"));
        site.stop();
        site.start();

        DocumentReader later(site);
        QCOMPARE(site.ask(api::HandsetsShow{}).uploaded, (QList{Initial, Ue, Service}));
        QVERIFY(later.textAt(later.service).contains("PT9S"));
        const QString ue = later.textAt(later.ue);
        QVERIFY2(ue.contains("N10>3<") && ue.contains(DocumentReader::device) && !ue.contains("uuid:other"),
                 qPrintable(ue));
        const QString initial = later.textAt(later.initial);
        QVERIFY(initial.contains("sip:groups@") && initial.count(DocumentReader::device) == 1 &&
                !initial.contains("Ann"));

        site.ask(api::HandsetsSet{.removeDocuments = {Service, Initial}});
        QCOMPARE(later.textAt(later.service), ownService);
        QCOMPARE(site.ask(api::HandsetsShow{}).uploaded, QList{Ue});
    }

    void aFaultyUploadOrSettingIsRefusedWithItsCause()
    {
        TestSite site({"engine1"});
        DocumentReader reader(site);
        const auto causeOf = [&](const api::HandsetsSet& request) {
            const auto outcome = attempt([&] { return site.ask(request); });
            return outcome.ok() ? QString("taken") : QString::fromStdString(outcome.error().cause());
        };
        const auto edited = [&](const XcapPath& path, const QString& from, const QString& to) {
            return uploadOf(reader.textAt(path).replace(from, to));
        };
        api::HandsetsSet twice = uploadOf(reader.textAt(reader.service));
        twice.files.push_back(twice.files.front());
        const QList<std::pair<api::HandsetsSet, QString>> faults{
            {uploadOf("PLMN=23415"), "own.xml: The document is not XML"},
            {uploadOf(reader.textAt(reader.profile)), "no initial, UE or service configuration"},
            {edited(reader.initial, "GMS-URI>", "GMS-URL>"), "GMS-URI"},
            {edited(reader.initial, "<T100>2", "<T100>256"), "T100"},
            {edited(reader.initial, "<on-network>",
                    "<Default-user-profile User-ID='sip:engine1@example.org'/><on-network>"),
             "anybody who asks"},
            {edited(reader.initial, "</mutual-authentication>", "</mutual-authentication><key>00</key>"),
             "anybody who asks"},
            {edited(reader.ue, "N4>4<", "N4>0<"), "Max-Simul-Call-N4"},
            {edited(reader.service, "PT4S", "4"), "not a duration"},
            {twice, "Two of the files"},
            {{.plmn = "234-15"}, "cannot be the PLMN"},
            {{.apn = ""}, "cannot be the access point name"},
            {{.clientId = "two words"}, "cannot be the client ID"}};
        for (const auto& [request, cause] : faults) {
            QVERIFY2(causeOf(request).contains(cause), qPrintable(cause + " is not in: " + causeOf(request)));
        }
        QVERIFY(site.ask(api::HandsetsShow{}).uploaded.isEmpty());
    }

    void profileAndGroupLetAMemberRaiseAnAlertInEachService()
    {
        TestSite site({"engine1"});
        const QList<Service> all(allServices.begin(), allServices.end());
        const GroupId fire =
            site.order(api::GroupCreate{.name = "Fire", .services = all, .users = {"engine1"}}).groups.first();
        DocumentReader reader(site);
        const auto profileIn = [&](Service service) {
            return reader.textAt(XcapPath::userProfile(service, reader.ue.user));
        };
        QCOMPARE(documents::readUserProfile(profileIn(Service::Mcptt).toStdString()).emergencyGroup, fire);
        site.order(api::GroupCreate{
            .name = "SOS", .services = all, .users = {"engine1"}, .settings = {.emergencyGroup = true}});

        const QString entry =
            R"(<entry entry-info="UseCurrentlySelectedGroup"><uri-entry>sip:sos@example.org</uri-entry></entry>)";
        const QString group = reader.textAt(XcapPath::groupDocument(fire));
        const QList<std::pair<QString, QStringList>> needs{
            {profileIn(Service::Mcptt),
             {"<EmergencyAlert>" + entry, "<EmergencyCall><MCPTTGroupInitiation>" + entry,
              "<ImminentPerilCall><MCPTTGroupInitiation>" + entry, "<allow-activate-emergency-alert>true",
              "<allow-emergency-group-call>true", "<allow-imminent-peril-call>true"}},
            {profileIn(Service::Mcvideo),
             {"<EmergencyCall><MCVideoGroupInitiation>" + entry,
              "</MCVideoGroupInfo><MCVideoGroupInfo><MCVideo-Group-ID><uri-entry>sip:sos@"}},
            {profileIn(Service::Mcdata),
             {"<GroupEmergencyAlert>" + entry, "</MCData-Group-ID><GMS-App-Serv-Id><uri-entry>sip:gms@example.org<",
              "/idms/token</uri-entry></IdMS-Token-Endpoint><GroupKMSURI><uri-entry>kms.example.org<"}},
            {group,
             {"allow-MCPTT-emergency-alert>true", "allow-MCPTT-emergency-call>true",
              "gi:allow-imminent-peril-call>true", "mcvideo-allow-emergency-alert>true",
              "mcvideo-allow-emergency-call>true", "mcdata-allow-emergency-alert>true",
              "mcdata-allow-transmit-data-in-this-group>true", "mcdata-allow-short-data-service>true",
              "mcvideo-on-network-invite-members>true"}}};
        for (const auto& [document, parts] : needs) {
            for (const QString& part : parts) {
                QVERIFY2(document.contains(part), qPrintable(part + " is not in " + document));
            }
        }
        QCOMPARE(site.radio("engine1").group(fire)->services.size(), 3U);

        site.ask(api::GroupAdd{"Fire", {"engine1"}, true});
        const QString listeners = reader.textAt(XcapPath::groupDocument(fire));
        QVERIFY(listeners.indexOf("transmit-data") > listeners.indexOf(R"(<cp:except id="sip:engine1@example.org"/>)"));
        QVERIFY(listeners.contains("<cp:except"));
    }

    void aGroupsCallSettingsReachItsDocumentAndOutlastARestart()
    {
        using namespace std::chrono_literals;
        TestSite site({"engine1"});
        const GroupId fire = site.ask(api::GroupCreate{.name = "Fire", .users = {"engine1"}}).groups.first();
        const auto settingsIn = [&](const GroupId& group) {
            DocumentReader reader(site);
            QStringList found;
            const QRegularExpression setting(
                "<gi:(?:on-network-)?(user-priority|group-priority|invite-members|maximum-duration|hang-timer)>(\\w+)");
            for (const QRegularExpressionMatch& match :
                 setting.globalMatch(reader.textAt(XcapPath::groupDocument(group)))) {
                found.append(match.captured(1) + u' ' + match.captured(2));
            }
            return found.join(", ");
        };
        QCOMPARE(settingsIn(fire),
                 "user-priority 0, group-priority 0, invite-members true, maximum-duration PT3600S, hang-timer PT30S");

        site.ask(api::GroupChange{
            .group = "Fire",
            .settings = {.inviteMembers = false, .maximumDuration = 0s, .hangTime = 5s, .priority = 200}});
        site.ask(api::GroupAdd{.group = "Fire", .users = {"engine1"}, .priority = 9});
        site.ask(api::GroupAdd{.group = "Fire", .users = {"engine1"}, .receiveOnly = true});
        site.stop();
        site.start();
        QCOMPARE(settingsIn(fire), "user-priority 9, group-priority 200, invite-members false, hang-timer PT5S");

        site.ask(api::GroupCreate{.name = "Medics"});
        const GroupId quay =
            site.ask(api::RegroupCreate{.name = "Quay", .groups = {"Fire", "Medics"}, .keying = Keying::TemporaryGroup})
                .id;
        QVERIFY(settingsIn(quay).startsWith("user-priority 9, group-priority 200, invite-members true"));

        QVERIFY_FAILS(InvalidValue, site.ask(api::GroupChange{.group = "Fire", .settings = {.priority = 256}}));
        QVERIFY_FAILS(InvalidValue, site.ask(api::GroupChange{.group = "Fire", .settings = {.hangTime = 25h}}));
        QVERIFY_FAILS(InvalidValue, site.ask(api::GroupAdd{.group = "Fire", .users = {"engine1"}, .priority = -1}));
    }

    void aMemberCancelsOnlyItsOwnAlert()
    {
        TestSite site({"medic4"});
        site.ask(api::UserCreate{.id = "engine1"});
        const GroupId fire =
            site.order(api::GroupCreate{.name = "Fire", .users = {"engine1", "medic4"}}).groups.first();
        BareClient engine(site, "engine1");
        QCOMPARE(engine.authorise(engine.token()), "200");
        site.fleet().alert(TestSite::userId("medic4"), fire);
        QCOMPARE(engine.sendInfo({.requestUri = fire.utf8(), .alert = true}), "200");
        const auto cancel = [&](const QString& whose) {
            return engine.sendInfo(
                {.requestUri = fire.utf8(), .alert = false, .originatedBy = TestSite::userId(whose)});
        };

        QCOMPARE(cancel("medic4"), "403");
        QCOMPARE(cancel("nobody"), "403");
        QCOMPARE(site.status("Fire").alerts.size(), 2);
        QCOMPARE(cancel("engine1"), "200");
        QCOMPARE(site.status("Fire").alerts.size(), 1);
        QCOMPARE(site.status("Fire").alerts.first().user.id, TestSite::userId("medic4"));
    }
};

MUSTER_TEST(ConfigurationTest)

} // namespace muster::tests

#include "configuration_test.moc"
