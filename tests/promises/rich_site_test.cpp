#include "api/requests/backup_requests.h"
#include "api/requests/operator_requests.h"
#include "api/requests/partner_requests.h"
#include "radio/state_file.h"
#include "site/site_backups.h"
#include "tests/promises/stored_site.h"
#include "tests/support/runner.h"
#include "tests/support/test_postgres.h"

namespace muster::tests {
namespace {

/// Schema 3, with a partner, a lock-out, a live regroup, a temporary group across domains, an emergency and an alert.
StoredSite secondRelease()
{
    return {"second-release", "high water at dusk", "2027-01-02T15:58:46Z"};
}

} // namespace

class RichSiteTest : public QObject {
    Q_OBJECT

private slots:
    void siteOpensWholeAndAnswersAsItDid_data()
    {
        QTest::addColumn<bool>("isMoved");
        QTest::newRow("on SQLite") << false;
        QTest::newRow("moved to PostgreSQL") << true;
    }

    void siteOpensWholeAndAnswersAsItDid()
    {
        QFETCH(const bool, isMoved);
        std::optional<TestPostgres> postgres;
        StoredSite stored = secondRelease();
        if (isMoved) {
            site::moveSite(stored.copy.filePath("site"), postgres.emplace().makeDatabase(), stored.passphrase,
                           {stored.clock, stored.random});
        }
        const auto site = stored.open();
        const QJsonValue then = stored.answers();

        const QJsonObject now{
            {"user.list", api::toJson(api::call(*site, api::UserList{}))},
            {"group.list", api::toJson(api::call(*site, api::GroupList{}))},
            {"regroup.list", api::toJson(api::call(*site, api::RegroupList{}))},
            {"regroup.status", api::toJson(api::call(*site, api::RegroupStatusRequest{"Harbour"}))},
            {"audit.list",
             api::toJson(api::call(*site, api::AuditList{.before = then["audit.list"].toArray().size() + 1}))},
            {"operator.list", api::toJson(api::call(*site, api::OperatorList{}))},
            {"partner.list", api::toJson(api::call(*site, api::PartnerList{}))},
            {"plan.list", api::toJson(api::call(*site, api::PlanList{}))}};

        QCOMPARE(then.toObject().keys(), now.keys());
        QCOMPARE(differenceFrom(then, now), "");
        QCOMPARE(api::call(*site, api::SiteBackup{}).warnings, QStringList());
        QVERIFY(api::call(*site, api::UserLockOut{"engine1"}).changed);
    }

    void backupRestores()
    {
        StoredSite stored = secondRelease();
        const site::Restoration restored =
            site::restoreSite(stored.copy.filePath("site.muster-backup"), stored.copy.filePath("restored"),
                              stored.passphrase, {stored.clock, stored.random});

        QCOMPARE(restored.backup.users, 6);
        QCOMPARE(restored.warnings, QStringList());
    }

    void radioStillHasTheKeysThatTheSiteShows()
    {
        StoredSite stored = secondRelease();
        const api::GroupStatus before = api::call(*stored.open(), api::RegroupStatusRequest{"Harbour"});
        const radio::RadioState kept = radio::readStoredState(stored.copy.filePath("radios/medic4.radio"));
        QVERIFY(kept.currentRgk(before.id) != nullptr);
        QCOMPARE(keyIdText(kept.currentRgk(before.id)->id.value()), before.key->id);
    }
};

MUSTER_TEST(RichSiteTest)

} // namespace muster::tests

#include "rich_site_test.moc"
