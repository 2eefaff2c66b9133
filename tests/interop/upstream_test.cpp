#include "api/requests/backup_requests.h"
#include "documents/files/enrolment.h"
#include "tests/interop/outside_program.h"
#include "tests/interop/upstream_sites.h"
#include "tests/support/runner.h"

namespace muster::tests {
namespace {

QString failedStepWith(UpstreamSites& sites, const std::function<void(documents::Enrolment&)>& spoil)
{
    documents::Enrolment enrolment = documents::readEnrolment(sites.enrolment.front().reveal());
    spoil(enrolment);
    const api::PrivateFile file("spoilt.radio", documents::writeEnrolment(enrolment).reveal());
    const api::ConnectionTest test = sites.console.ask(api::UpstreamTest{{file}});
    const bool isSet = refusalOfRequest(sites.console, api::UpstreamSet{{file}}) == "no error";
    return test.passed || isSet ? "none" : test.steps.last().step + ": " + test.steps.last().detail;
}

} // namespace

class UpstreamTest : public QObject {
    Q_OBJECT

private slots:
    void aSeededRegroupIsMadeAndEndedAtASecondSite()
    {
        UpstreamSites sites;
        sites.console.ask(api::UpstreamSet{sites.enrolment});
        QVERIFY(sites.console.ask(api::UpstreamShow{}).seeds);
        const api::RegroupCreate request{.name = "Harbour", .groups = {"Fire", "Medics"}};
        const api::RegroupReport preview = sites.console.preview(request);
        QCOMPARE(preview.keying, Keying::Seeded);
        QVERIFY_SAYS(preview.summary, "requested at sip:mc-server@example.org");
        QVERIFY(sites.agency.ask(api::RegroupList{}).isEmpty());

        const api::RegroupReport report = api::call(sites.console.client(), request, false, preview.basis);
        QVERIFY_SAYS(report.summary, "has accepted");
        sites.agency.settle();
        QCOMPARE(sites.agency.status("Harbour").id, report.id);
        QCOMPARE(sites.agency.status("Harbour").key->checkValue, sites.console.status("Harbour").key->checkValue);
        const Bytes packet = sites.agency.talk("engine1", "Harbour");
        QCOMPARE(sites.agency.hear("medic4", packet), "mayday");
        QVERIFY(sites.agency.hear("patrol9", packet) != "mayday");
        QCOMPARE(sites.console.status("Harbour").tally[HoldingState::Relayed], 2);

        sites.console.ask(api::RegroupEnd{"Harbour"});
        QVERIFY(sites.agency.ask(api::RegroupList{}).isEmpty());
        QVERIFY(sites.console.ask(api::RegroupList{}).isEmpty());
        QCOMPARE(sites.console.audited("regroup."), QStringList({"regroup.create", "regroup.end"}));
    }

    void theSiteSendsItsOwnRadiosNoNotice()
    {
        UpstreamSites sites;
        sites.console.addRadio("engine1");
        sites.console.ask(api::UpstreamSet{sites.enrolment});
        sites.console.order(api::RegroupCreate{.name = "Search", .users = {"engine1", "medic4"}});
        sites.console.switchOff("engine1");
        sites.console.switchOn("engine1");
        QCOMPARE(sites.console.keyHeldBy("engine1", "Search"), "none");
        QCOMPARE(sites.console.stateOf("engine1", "Search"),
                 "relayed: only sip:mc-server@example.org knows whom it has reached");
        QVERIFY_FAILS(Conflict, sites.console.ask(api::GroupCheck{"Search"}));

        sites.console.order(api::RegroupCreate{.name = "Own", .groups = {"Fire"}, .keying = Keying::TemporaryGroup});
        QCOMPARE(sites.console.stateOf("engine1", "Own"), "confirmed");
        QCOMPARE(sites.agency.ask(api::RegroupList{}).size(), 1);
    }

    void aRefusalOrAnAbsentServerChangesNothing()
    {
        UpstreamSites sites;
        sites.console.ask(api::UpstreamSet{sites.enrolment});
        sites.agency.order(api::RegroupCreate{.name = "Theirs", .groups = {"Fire"}});
        const api::RegroupCreate fire{.groups = {"Fire"}};
        QVERIFY_SAYS(refusalOfRequest(sites.console, fire), "one of the groups is in another regroup there");
        QVERIFY_FAILS(InvalidValue, sites.console.preview(api::RegroupCreate{.groups = {"Fire"}, .users = {"medic4"}}));
        QVERIFY(sites.console.ask(api::RegroupList{}).isEmpty());

        const GroupId id = sites.console.ask(api::RegroupCreate{.name = "Ours", .groups = {"Medics"}}).id;
        sites.agency.ask(api::EmergencyDeclare{"Ours"});
        QVERIFY_SAYS(refusalOfRequest(sites.console, api::RegroupEnd{"Ours"}), "in an emergency there");
        sites.agency.ask(api::EmergencyEnd{"Ours"});
        sites.agency.stop();
        QVERIFY_SAYS(refusalOfRequest(sites.console, api::RegroupEnd{"Ours"}), "nothing has changed there or here");
        QVERIFY_FAILS(Conflict, sites.console.ask(api::UpstreamRemove{}));
        QVERIFY_SAYS(sites.console.ask(api::RegroupEnd{"Ours", true}).warnings.join(u' '), id.text());

        sites.agency.start();
        sites.console.ask(api::RegroupEnd{id.text()});
        QCOMPARE(sites.agency.ask(api::RegroupList{}).size(), 1);
        QVERIFY_SAYS(refusalOfRequest(sites.console, api::RegroupEnd{id.text()}), "not_found: Neither this site nor");
        sites.console.ask(api::UpstreamRemove{});
        QVERIFY(sites.console.ask(fire).upstream.isEmpty());
    }

    void whatCannotReachTheServerIsRefusedOrWarnedOf()
    {
        UpstreamSites sites;
        sites.console.ask(api::UpstreamSet{sites.enrolment});
        sites.startHarbour();
        QVERIFY_FAILS(Conflict, sites.console.ask(api::RegroupReseed{"Harbour"}));
        QVERIFY_FAILS(Conflict, sites.console.ask(api::RegroupAdd{.regroup = "Harbour", .users = {"patrol9"}}));
        QVERIFY_FAILS(Conflict, sites.console.ask(api::RegroupRemove{.regroup = "Harbour", .groups = {"Fire"}}));
        QVERIFY_SAYS(sites.console.preview(api::GroupRemove{"Fire", {"engine1"}}).warnings.join(u' '),
                     "takes nobody out of Harbour");
        const QString warnings = sites.console.ask(api::UserLockOut{"medic4"}).warnings.join(u' ');
        QVERIFY_SAYS(warnings, "is not told of this lock-out");
        QVERIFY_SAYS(warnings, "takes nobody out of Harbour");
        QVERIFY_SAYS(sites.console.ask(api::GroupRotate{TestSite::everyone}).warnings.join(u' '),
                     "new seed of Harbour does not reach");
        QVERIFY_SAYS(sites.console.stateOf("engine1", "Harbour"), "pending: sip:mc-server@example.org has only the");

        sites.agency.ask(api::RegroupEnd{"Harbour"});
        QVERIFY_SAYS(sites.console.ask(api::RegroupEnd{"Harbour"}).summary, "no longer had it");
    }

    void releaseOfARestoredSiteWarnsThatItsNewSeedsStayHere()
    {
        UpstreamSites sites;
        sites.console.ask(api::UpstreamSet{sites.enrolment});
        sites.startHarbour();
        sites.console.loseAndRestore(sites.console.backUp());
        QVERIFY_SAYS(sites.console.ask(api::SiteRelease{api::AfterRestore::KeepRadios}).warnings.join(u' '),
                     "new seed of Harbour does not reach");
    }

    void aStalePreviewIsRefusedBeforeTheServerIsAsked()
    {
        UpstreamSites sites;
        sites.console.ask(api::UpstreamSet{sites.enrolment});
        const api::RegroupCreate request{.name = "Harbour", .groups = {"Fire"}};
        const QString basis = sites.console.preview(request).basis;
        sites.console.ask(api::GroupAdd{"Fire", {"patrol9"}});
        QVERIFY_FAILS(StalePreview, api::call(sites.console.client(), request, false, basis));
        QVERIFY(sites.agency.audited("regroup.").isEmpty());
    }

    void theConnectionTestNamesTheStepThatFails()
    {
        UpstreamSites sites;
        QVERIFY_FAILS(NotFound, sites.console.ask(api::UpstreamTest{}));
        QVERIFY_SAYS(failedStepWith(sites, [](auto& account) { account.clientId += '0'; }),
                     "refused a token with status 401: \"invalid_client");
        QVERIFY_SAYS(failedStepWith(sites, [](auto& account) { account.site.kmsUri = "kms.example.com"; }),
                     "Identity keys: ");
        const quint16 port = freeLoopbackPort();
        QVERIFY_SAYS(failedStepWith(sites, [port](auto& account) { account.site.nodes.front().sipPort = port; }),
                     QString::number(port));
        QVERIFY_SAYS(failedStepWith(sites, [](auto& account) { account.site.serverIdentity = "sip:x@example.org"; }),
                     "Authorisation: The server sip:x@example.org refused");
        QVERIFY(sites.console.ask(api::UpstreamShow{}).server.isEmpty());

        sites.console.ask(api::UpstreamSet{sites.enrolment});
        sites.console.stop();
        sites.console.start();
        QVERIFY(sites.console.ask(api::UpstreamTest{}).passed);
    }
};

MUSTER_TEST(UpstreamTest)

} // namespace muster::tests

#include "upstream_test.moc"
