#include "api/requests/sip_core_requests.h"
#include "documents/sip/resource_lists.h"
#include "documents/xcap/group_document.h"
#include "documents/xcap/xcap_diff.h"
#include "documents/xcap/xcap_path.h"
#include "platform/mailbox.h"
#include "tests/interop/outside_program.h"
#include "tests/interop/upstream_sites.h"
#include "tests/support/runner.h"
#include "transport/sip_dialog.h"
#include "transport/sip_endpoint.h"

#include <QUrl>

namespace muster::tests {
namespace {

using documents::XcapPath;

constexpr const char* mcServerId = "sip:mcptt@example.net";
constexpr const char* formedDocument = "/xcap-root/org.openmobilealliance.groups/users/sip:ann@example.net/t1.xml";

QString gmopOf(const QString& operation)
{
    return R"(<document xmlns="urn:3gpp:ns:mcpttGMOP:1.0" xmlns:g="urn:3gpp:ns:mcpttGroupInfo:1.0"><request>)" +
           operation + "</request></document>";
}

QString gmopFormationOf(const QString& id, const QStringList& groups)
{
    QString list;
    for (const QString& group : groups) {
        list += "<g:constituent-MCPTT-group-ID>sip:" + group + "@example.org</g:constituent-MCPTT-group-ID>";
    }
    return gmopOf(
        QString(R"(<group-regroup-creation><group xmlns="urn:oma:xml:poc:list-service"><list-service uri="%1">)"
                "<g:on-network-temporary><g:constituent-MCPTT-group-IDs>%2</g:constituent-MCPTT-group-IDs>"
                "</g:on-network-temporary></list-service></group></group-regroup-creation>")
            .arg(id, list));
}

/// A site with an authorised MC server, whose HTTP is curl's.
struct SiteWithMcServer {
    SiteWithMcServer()
    {
        site.order(api::GroupCreate{.name = "Fire", .users = {"engine1", "engine2"}});
        site.order(api::GroupCreate{.name = "Medics", .users = {"medic4"}});
        token = authorise(mcServerId);
    }

    std::string authorise(const QString& identity)
    {
        return std::string(asText(site.ask(api::McServerAdd{identity}).files.at(0).reveal()));
    }

    /// The status. The body is kept.
    int curl(const QString& method, const QString& path, const QString& gmop = {})
    {
        QStringList arguments{"-q", "-sS", "-g", "--noproxy", "*", "--cacert", status.caFile, "-w", "%{http_code}"};
        arguments << "-X" << method << "-H" << "Authorization: Bearer " + QString::fromStdString(token);
        if (!gmop.isEmpty()) {
            arguments << "-H" << "Content-Type: application/vnd.3gpp.GMOP+xml" << "--data-binary" << gmop;
        }
        const QString output = outputOf("curl", arguments << status.url + path);
        body = output.chopped(3);
        return output.right(3).toInt();
    }

    static QString at(const XcapPath& path) { return "/xcap-root/" + QString::fromStdString(writeXcapPath(path)); }
    documents::GroupDocument document() const { return documents::readGroupDocument(body.toStdString()); }

    /// Over TLS. It answers each NOTIFY.
    int subscribe(const XcapPath& path, const transport::Header& credential)
    {
        const transport::Trust trust(asText(platform::readFile(status.caFile, transport::limits::mebi)));
        const QUrl address("sip://" + status.sipUri.mid(4).section(u';', 0, 0));
        const auto connection =
            sip.connect(address.host().toStdString(), static_cast<std::uint16_t>(address.port()), trust);
        transport::SipMessage request =
            transport::SipDialog::start(mcServerId, "sip:gms@example.org", "<sip:mcptt@127.0.0.1>", site.random())
                .request("SUBSCRIBE");
        request.headers.add("Event", "xcap-diff");
        request.headers.add(credential.name, credential.value);
        request.headers.add("Content-Type", "application/resource-lists+xml");
        request.body = documents::writeResourceLists({{writeXcapPath(path)}});
        return outcomeOf<transport::SipMessage>([&](const auto& done) { sip.request(connection, request, done); })
            .value()
            .status;
    }
    int subscribe(const XcapPath& path) { return subscribe(path, {"Authorization", "Bearer " + token}); }

    transport::SipMessage nextNotification()
    {
        waitUntil("a NOTIFY comes", [this] { return !notifications.isEmpty(); });
        return notifications.takeFirst();
    }

    TestSite site{{"engine1", "engine2", "medic4"}};
    api::SiteStatusView status = site.ask(api::SiteStatus{});
    GroupId fire = GroupId::parse("sip:fire@example.org");
    std::string token;
    QString body;
    QList<transport::SipMessage> notifications;
    platform::Mailbox mailbox;
    transport::Network network;
    transport::SipEndpoint sip{network,
                               mailbox.sender(),
                               site.random(),
                               {[this](transport::ConnectionId connection, const transport::SipMessage& request) {
                                    notifications.append(request);
                                    sip.respond(connection, transport::responseTo(request, 200));
                                },
                                [](transport::ConnectionId /*connection*/, const Error& /*why*/) {}}};
};

} // namespace

class McServerTest : public QObject {
    Q_OBJECT

private slots:
    void itReadsWholeGroupDocumentsAndNothingElse()
    {
        SiteWithMcServer gms;
        const QString fire = SiteWithMcServer::at(XcapPath::groupDocument(gms.fire));
        QCOMPARE(gms.curl("GET", fire), 200);
        QCOMPARE(gms.document().members.size(), 2U);
        QCOMPARE(gms.curl("POST", fire, gmopOf("<get-excluding-memberlist/>")), 200);
        QVERIFY(gms.document().members.empty());
        gms.site.ask(api::UserLockOut{"engine2"});
        gms.curl("GET", fire);
        QCOMPARE(gms.document().members.size(), 1U);

        const XcapPath profile = XcapPath::userProfile(Service::Mcptt, TestSite::userId("engine1"));
        for (const XcapPath& path : {XcapPath::groupKeys(gms.fire), profile}) {
            QCOMPARE(gms.curl("GET", SiteWithMcServer::at(path)), 403);
            QCOMPARE(gms.subscribe(path), 403);
        }
        QCOMPARE(gms.curl("POST", "/keymanagement/identity/v1/keyprov/sip:engine1@example.org"), 403);
        QCOMPARE(gms.curl("DELETE", fire), 403);
        QCOMPARE(gms.curl("PUT", fire), 405);
        QCOMPARE(gms.subscribe(XcapPath::groupDocument(gms.fire), {"P-Asserted-Identity", mcServerId}), 404);
        QVERIFY_FAILS(AlreadyExists, gms.authorise("engine1"));

        gms.token.back() = 'x';
        QCOMPARE(gms.curl("GET", fire), 401);
    }

    void itFormsAndTearsDownATemporaryGroup()
    {
        SiteWithMcServer gms;
        const QString t1 = "sip:t1@example.org";
        QCOMPARE(gms.curl("POST", formedDocument, gmopFormationOf("sip:t1@example.net", {"fire"})), 409);
        QVERIFY_SAYS(gms.body, "<alt-value>sip:");
        QCOMPARE(gms.curl("POST", formedDocument, gmopFormationOf(t1, {"fire", "nobody"})), 403);
        QCOMPARE(gms.curl("POST", formedDocument, gmopFormationOf(t1, {})), 400);
        QCOMPARE(gms.curl("POST", formedDocument, gmopFormationOf(t1, {"fire", "medics"})), 200);
        const QString tag = gms.body.section("ETag>", 1, 1).section(u'<', 0, 0).remove("&quot;").remove(u'"');
        QCOMPARE(gms.subscribe(XcapPath::groupDocument(GroupId::parse(t1))), 200);
        QCOMPARE(documents::readXcapDiff(gms.nextNotification().body).documents.at(0).newEtag, tag.toStdString());
        gms.site.settle();
        QCOMPARE(gms.site.hear("medic4", gms.site.talk("engine1", t1)), "mayday");
        QCOMPARE(gms.site.ask(api::McServerList{}).at(0).temporaryGroups.size(), 1);

        const std::string own = std::exchange(gms.token, gms.authorise("sip:other@example.net"));
        QCOMPARE(gms.curl("POST", formedDocument, gmopFormationOf("sip:t2@example.org", {"fire"})), 403);
        QCOMPARE(gms.curl("DELETE", SiteWithMcServer::at(XcapPath::groupDocument(GroupId::parse(t1)))), 403);
        gms.token = own;
        QCOMPARE(gms.curl("DELETE", formedDocument), 200);
        QVERIFY(gms.site.ask(api::RegroupList{}).isEmpty());
        QCOMPARE(documents::readXcapDiff(gms.nextNotification().body).documents.at(0).newEtag, "");
        QCOMPARE(gms.site.audited("regroup."), QStringList({"regroup.create", "regroup.end"}));
    }

    void aSubscriptionFollowsTheMembersUntilTheServerIsRemoved()
    {
        SiteWithMcServer gms;
        const XcapPath fire = XcapPath::groupDocument(gms.fire);
        QCOMPARE(gms.subscribe(fire), 200);
        const std::string first = documents::readXcapDiff(gms.nextNotification().body).documents.at(0).newEtag;
        gms.site.order(api::GroupAdd{"Fire", {"medic4"}});
        QCOMPARE(documents::readXcapDiff(gms.nextNotification().body).documents.at(0).previousEtag, first);

        gms.site.ask(api::McServerRemove{mcServerId});
        QCOMPARE(gms.nextNotification().headers.value("Subscription-State"), "terminated;reason=rejected");
        QCOMPARE(gms.curl("GET", SiteWithMcServer::at(fire)), 401);
        QCOMPARE(gms.subscribe(fire), 403);
    }

    void sippSubscribesWithAnIdentityThatAPeerAsserts()
    {
        SiteWithMcServer gms;
        const quint16 port = freeLoopbackPort();
        gms.site.ask(api::SipCoreSet{{.peers = {"127.0.0.1"}, .tcpPort = port}});
        const QTemporaryDir folder;
        const QString scenario = MUSTER_SOURCE_DIR "/tests/interop/mc_server_subscriber.xml";
        outputOf("sipp",
                 {"-sf", scenario, "-t", "t1", "-i", "127.0.0.1", "-ci", "127.0.0.1", "-mi", "127.0.0.1", "-p",
                  QString::number(freeLoopbackPort()), "-m", "1", "-nostdin", QString("127.0.0.1:%1").arg(port)},
                 folder.path());
    }
};

MUSTER_TEST(McServerTest)

} // namespace muster::tests

#include "mc_server_test.moc"
