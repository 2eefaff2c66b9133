#include "api/https/sign_in_client.h"
#include "api/requests/backup_requests.h"
#include "api/requests/operator_requests.h"
#include "radio/state_file.h"
#include "site/site_backups.h"
#include "tests/promises/stored_site.h"
#include "tests/support/runner.h"
#include "tests/support/test_postgres.h"

namespace muster::tests {

class StoredSiteTest : public QObject {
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
        StoredSite stored;
        if (isMoved) {
            site::moveSite(stored.copy.filePath("site"), postgres.emplace().makeDatabase(), stored.passphrase,
                           {stored.clock, stored.random});
        }
        const auto site = stored.open();
        const QJsonValue then = stored.answers();

        const QJsonObject now{
            {"user.list", api::toJson(api::call(*site, api::UserList{}))},
            {"group.list", api::toJson(api::call(*site, api::GroupList{}))},
            {"regroup.status", api::toJson(api::call(*site, api::RegroupStatusRequest{"Harbour"}))},
            {"audit.list",
             api::toJson(api::call(*site, api::AuditList{.before = then["audit.list"].toArray().size() + 1}))},
            {"operator.list", api::toJson(api::call(*site, api::OperatorList{}))}};

        QCOMPARE(then.toObject().keys(), now.keys());
        QCOMPARE(differenceFrom(then, now), "");
        // A backup opens every secret and follows the audit chain.
        QCOMPARE(api::call(*site, api::SiteBackup{}).warnings, QStringList());
        QVERIFY(api::call(*site, api::RegroupReseed{"Harbour"}).changed);
    }

    void backupRestores()
    {
        StoredSite stored;
        const site::Restoration restored =
            site::restoreSite(stored.copy.filePath("site.muster-backup"), stored.copy.filePath("restored"),
                              stored.passphrase, {stored.clock, stored.random});

        QCOMPARE(restored.backup.users, 3);
        QCOMPARE(restored.warnings, QStringList());
    }

    void radioStillHasTheKeysThatTheSiteShows()
    {
        StoredSite stored;
        const radio::RadioState radio = radio::readStoredState(stored.copy.filePath("radios/engine1.radio"));
        const api::GroupStatus harbour = api::call(*stored.open(), api::RegroupStatusRequest{"Harbour"});

        QVERIFY(radio.currentRgk(harbour.id) != nullptr);
        QCOMPARE(keyIdText(radio.currentRgk(harbour.id)->id.value()), harbour.key->id);
    }
};

MUSTER_TEST(StoredSiteTest)

} // namespace muster::tests

#include "stored_site_test.moc"
