#include "api/requests/backup_requests.h"
#include "api/requests/partner_requests.h"
#include "radio/state_file.h"
#include "tests/promises/stored_site.h"
#include "tests/support/runner.h"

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
    void siteOpensWholeAndAnswersAsItDid_data() { StoredSite::addDatabaseRows(); }

    void siteOpensWholeAndAnswersAsItDid()
    {
        StoredSite stored = secondRelease();
        const auto site = stored.openOnDatabaseOfRow();
        const QJsonValue then = stored.answers();

        QJsonObject now = stored.answersOf(*site);
        now.insert("regroup.list", api::toJson(api::call(*site, api::RegroupList{})));
        now.insert("partner.list", api::toJson(api::call(*site, api::PartnerList{})));
        now.insert("plan.list", api::toJson(api::call(*site, api::PlanList{})));

        QCOMPARE(then.toObject().keys(), now.keys());
        QCOMPARE(differenceFrom(then, now), "");
        QCOMPARE(api::call(*site, api::SiteBackup{}).warnings, QStringList());
        QVERIFY(api::call(*site, api::UserLockOut{"engine1"}).changed);
    }

    void backupRestores()
    {
        StoredSite stored = secondRelease();
        const site::Restoration restored = stored.restoreBackup();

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
