#include "api/client/backup_download.h"
#include "api/https/sign_in_client.h"
#include "api/requests/backup_requests.h"
#include "radio/state_file.h"
#include "tests/promises/stored_site.h"
#include "tests/support/runner.h"

namespace muster::tests {

class StoredSiteTest : public QObject {
    Q_OBJECT

private slots:
    void siteOpensWholeAndAnswersAsItDid_data() { StoredSite::addDatabaseRows(); }

    void siteOpensWholeAndAnswersAsItDid()
    {
        StoredSite stored;
        const auto site = stored.openOnDatabaseOfRow();
        const QJsonValue then = stored.answers();

        const QJsonObject now = stored.answersOf(*site);

        QCOMPARE(then.toObject().keys(), now.keys());
        QCOMPARE(differenceFrom(then, now), "");
        // A backup opens every secret and follows the audit chain.
        QCOMPARE(api::call(*site, api::SiteBackup{}).warnings, QStringList());
        QVERIFY(api::call(*site, api::RegroupReseed{"Harbour"}).changed);
    }

    void backupRestores()
    {
        StoredSite stored;
        const site::Restoration restored = stored.restoreBackup();

        QCOMPARE(restored.backup.users, 3);
        QCOMPARE(restored.warnings, QStringList());
    }

    void backupIsReplacedOnlyByOneOfTheSameSite()
    {
        StoredSite stored;
        const QString path = stored.copy.filePath("site.muster-backup");
        TestSite another({});

        QVERIFY_FAILS(AlreadyExists, api::saveBackup(another.client(), path));
        api::saveBackup(*stored.open(), path);

        QCOMPARE(BackupHead::read(platform::readFile(path, 1 << 20)).format, 2);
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
