#include "api/https/sign_in_client.h"
#include "api/requests/operator_requests.h"
#include "api/requests/report_requests.h"
#include "api/requests/roster_requests.h"
#include "api/requests/sign_in_requests.h"
#include "store/database.h"
#include "tests/site/test_site.h"
#include "tests/support/runner.h"
#include "tests/support/test_postgres.h"

namespace muster::tests {
namespace {

api::AuditRow newestAuditRow(TestSite& site)
{
    return site.ask(api::AuditList{.limit = 1}).first();
}

} // namespace

class AuditTest : public QObject {
    Q_OBJECT

private slots:
    void rowHasEveryUserGroupAndKeyWhileTheReplyStaysShort()
    {
        TestSite site({});
        api::RosterImport roster;
        roster.users.reserve(30);
        for (int each = 0; each < 30; ++each) {
            roster.users.append({.id = QString("unit%1").arg(each), .groups = {QString("Station %1").arg(each)}});
        }

        QVERIFY(site.ask(roster).summary.size() < 100);

        const api::AuditRow row = newestAuditRow(site);
        QCOMPARE(row.ids.size(), 90);
        for (const api::RosterEntry& user : std::as_const(roster.users)) {
            const QString& group = user.groups.first();
            QVERIFY(row.ids.contains(site.userId(user.id).text()));
            QVERIFY(row.ids.contains(site.status(group).id.text()));
            QVERIFY(row.ids.contains(site.keyOf(group)));
            QVERIFY(row.detail.contains(site.keyOf(group) + " of " + group));
        }
        const api::AuditRow abridged = site.ask(api::AuditList{.limit = 1, .abridged = true}).first();
        QCOMPARE(abridged.ids.size(), 10);
        QCOMPARE(abridged.moreIds, 80);
        QCOMPARE(site.ask(api::ReportAudit{{.containing = "sip:unit29@"}}).rows.size(), 1);
    }

    void rowsHaveIdsThatNoEditOfAUserOrGroupShows()
    {
        TestSite site({"engine1", "medic4"});
        const QString engine = "sip:engine1@example.org";
        site.ask(api::PlanSave{.name = "Flood", .users = {"engine1", "medic4"}});
        QVERIFY(newestAuditRow(site).ids.contains(engine));
        site.ask(api::TransportKeysExport{"engine1"});
        site.ask(api::TransportKeysExport{"engine1"});
        QCOMPARE(newestAuditRow(site).ids, QStringList(engine));
        site.ask(api::GroupExportKeys{TestSite::everyone});
        QVERIFY(newestAuditRow(site).ids.contains(site.keyOf(TestSite::everyone)));
    }

    void rowOfTheSiteItselfHasItsGroupAndKey()
    {
        TestSite site({"engine1"});
        site.pass(std::chrono::days(30) - std::chrono::minutes(5));

        const api::GroupStatus status = site.status(TestSite::everyone);
        const api::AuditRow row = site.ask(api::AuditList{.operatorName = "site", .group = TestSite::everyone}).last();
        QCOMPARE(row.ids, QStringList({status.nextKey.value().id, status.id.text()}));
    }

    void changedIdBreaksTheChain()
    {
        TestSite site({"engine1"});
        site.stop();
        store::Database(site.folder() + "/site.db", store::Database::Mode::Open)
            .run("UPDATE audit SET detail = REPLACE(detail, 'sip:engine1@', 'sip:engine2@') WHERE action = "
                 "'user.enrol'");
        site.start();

        QVERIFY(!site.ask(api::AuditVerify{}).intact);
    }

    void whatAViewerIsGivenIsAuditedWithItsSelection()
    {
        TestSite site({"engine1", "medic4"});
        site.ask(api::UserLockOut{"engine1"});
        const ByteView password = asBytes("a viewer's password");
        site.ask(api::OperatorAdd{"vera", Role::Viewer, {{api::newPasswordFile, password}}});
        const api::SiteStatusView status = site.ask(api::SiteStatus{});
        const api::SignInClient signIn({status.url, status.caFile, "vera"}, password);
        const std::unique_ptr<api::Client> vera = signIn.connect();

        api::call(*vera, api::RosterExport{});
        api::call(*vera, api::ReportKeys{});
        api::call(*vera, api::ReportKeys{TestSite::everyone}, true);
        api::call(*vera, api::ReportLockOut{"engine1"});
        api::call(*vera, api::ReportAudit{{.operatorName = "tester", .user = "medic4"}});
        // Neither a refusal nor a list that a page refreshes gives out a file.
        QVERIFY_FAILS(NotFound, api::call(*vera, api::ReportLockOut{"medic4"}));
        api::call(*vera, api::ReportLockOuts{});
        api::call(*vera, api::AuditList{});

        QStringList rows;
        std::ranges::transform(site.ask(api::AuditList{.operatorName = "vera"}).sliced(1), std::back_inserter(rows),
                               [](const api::AuditRow& row) { return row.action + ": " + row.detailWithIds(); });
        QCOMPARE(
            rows,
            QStringList(
                {"roster.export: The roster is given out, with 2 users and 1 group.",
                 "report.keys: A report of the whole site's key states is given out.",
                 "report.keys: A report of the key states of Everyone is given out. IDs: sip:everyone@example.org.",
                 "report.lock-out: The record of lock-out 1 of engine1 is given out. IDs: sip:engine1@example.org.",
                 "report.audit: The audit rows by " + quoted("tester") + ", about the user " + quoted("medic4") +
                     " are given out. IDs: sip:medic4@example.org."}));
    }

    void reportInPartsMakesOneRowAndNoPartGoesWithoutOne()
    {
        TestSite site({});
        api::RosterImport roster;
        roster.users.reserve(1300);
        for (int each = 0; each < 1300; ++each) {
            roster.users.append({.id = QString("unit%1").arg(each), .groups = {"A", "B", "C", "D"}});
        }
        site.ask(roster);
        const auto rowsAfter = [&site](const api::ReportKeys& request) {
            site.ask(request);
            return site.audited("report.keys").size();
        };

        const QString next = site.ask(api::ReportKeys{}).next;
        QCOMPARE(site.ask(api::ReportKeys{.after = next}).rows.size(), 200);
        QCOMPARE(site.audited("report.keys").size(), 1);

        QCOMPARE(rowsAfter({.after = "sip:a"}), 2);
        QCOMPARE(rowsAfter({.after = "sip:a " + next.section(u' ', 1)}), 3);
        QCOMPARE(rowsAfter({.group = "A", .after = next}), 4);
        site.clock().advance(std::chrono::minutes(10));
        QCOMPARE(rowsAfter({.after = next}), 5);
    }

    void partOfTheAuditReportEndsEarlyAfterAHugeRow()
    {
        TestSite site({"engine1"});
        site.stop();
        store::Database(site.folder() + "/site.db", store::Database::Mode::Open)
            .run("UPDATE audit SET detail = detail || ? WHERE action = 'user.enrol'", {QString(" x").repeated(200000)});
        site.start();

        const api::AuditExtract first = site.ask(api::ReportAudit{});
        const api::AuditExtract second = site.ask(api::ReportAudit{{}, first.next});

        QCOMPARE(first.rows.last().action, "user.enrol");
        QCOMPARE(second.rows.size(), first.rows.last().number - 1);
        QCOMPARE(site.audited("report.audit").size(), 1);
    }

    void reportIsNotBlamedForAStalePreview()
    {
        TestSite site({"engine1"});
        const api::GroupRotate rotate{TestSite::everyone};
        const QString basis = site.preview(rotate).basis;
        site.ask(api::UserCreate{.id = "medic4", .groups = {TestSite::everyone}});
        site.ask(api::ReportKeys{TestSite::everyone});

        const QString warning = api::call(site.client(), rotate, true, basis).warnings.value(0);
        QVERIFY2(warning.contains("medic4") && !warning.contains("IDs"), qPrintable(warning));
    }

    void rowUnderSudoIsFoundByPersonAndByAccountOnPostgres()
    {
        TestPostgres postgres;
        TestSite site({}, 1, TestSite::domain, postgres.makeDatabase());
        site.stop();
        api::call(*site::reachSite(site.folder(), TestSite::passphrase(), "a_b (sudo as musterd)",
                                   {site.clock(), site.random()}),
                  api::RosterExport{});
        site.start();

        for (const char* name : {"A_b", "musterd", "a_b (sudo as musterd)"}) {
            QCOMPARE(site.ask(api::AuditList{.operatorName = name}).size(), 1);
        }
        for (const char* name : {"a", "___", "%", "!"}) {
            QCOMPARE(site.ask(api::AuditList{.operatorName = name}).size(), 0);
        }
    }
};

MUSTER_TEST(AuditTest)

} // namespace muster::tests

#include "audit_test.moc"
