#include "api/requests/custody_requests.h"
#include "store/database.h"
#include "tests/promises/stored_site.h"
#include "tests/support/runner.h"

namespace muster::tests {

using namespace std::chrono_literals;

/// The release had no custody record, which begins when its site is first opened.
class ForgottenPastTest : public QObject {
    Q_OBJECT

    static StoredSite released() { return {"second-release", "high water at dusk", "2027-01-02T15:58:46Z"}; }

private slots:
    void whatTheSiteStillKnewIsOnRecordAndEarlierMomentsAreNot()
    {
        StoredSite stored = released();
        const auto site = stored.open();
        const api::GroupStatus status = api::call(*site, api::RegroupStatusRequest{"Harbour"});

        const api::PastGroup past = api::call(*site, api::GroupHistory{"Harbour"});
        QVERIFY(!past.made && !status.members.isEmpty());
        QCOMPARE(past.members.size(), status.members.size());
        for (qsizetype place = 0; place < past.members.size(); ++place) {
            QCOMPARE(past.members[place].id, status.members[place].id);
            QCOMPARE(past.members[place].state, status.members[place].state);
        }
        QVERIFY(api::call(*site, api::KeyHolders{status.key->id}).first().confirmed);
        QVERIFY(api::call(*site, api::KeyHeld{"medic4"}).onRecordSince);
        QVERIFY_FAILS(NotFound, api::call(*site, api::GroupHistory{"Harbour", stored.clock.now() - 2s}));
        QVERIFY(api::call(*site, api::AuditVerify{}).intact);
    }

    // The release erased a key's holdings when the key expired, which is done here to one of its superseded keys.
    void holdersThatTheReleaseForgotAreNotShownAsNobody()
    {
        StoredSite stored = released();
        QString id;
        {
            store::Database database(stored.copy.filePath("site/site.db"), store::Database::Mode::Open);
            const QVariant key =
                database.value("SELECT MIN(number) FROM keys WHERE kind = 'gmk' AND ended IS NOT NULL");
            id = QString::number(database.value("SELECT key_id FROM keys WHERE number = ?", {key}).toUInt(), 16);
            database.run("UPDATE keys SET state = 'expired' WHERE number = ?", {key});
            database.run("DELETE FROM holdings WHERE key_number = ?", {key});
            database.run("DELETE FROM exports WHERE key_number = ?", {key});
        }
        const auto site = stored.open();

        const QList<api::KeyHolder> holders = api::call(*site, api::KeyHolders{id});
        QCOMPARE(holders.size(), 1);
        QCOMPARE(holders[0].how, api::HeldBy::NotOnRecord);
        QVERIFY(api::call(*site, api::KeyShow{id}).hasGaps);
    }
};

MUSTER_TEST(ForgottenPastTest)

} // namespace muster::tests

#include "forgotten_past_test.moc"
