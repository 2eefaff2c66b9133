#include "api/requests/backup_requests.h"
#include "api/requests/custody_requests.h"
#include "platform/files.h"
#include "store/database.h"
#include "store/site_file.h"
#include "tests/site/test_site.h"
#include "tests/support/runner.h"
#include "tests/support/test_postgres.h"

#include <QDir>

namespace muster::tests {

using namespace std::chrono_literals;

class CustodyTest : public QObject {
    Q_OBJECT

    TestPostgres m_postgres;
    std::optional<TestSite> m_site;

    /// "engine1 sent confirmed dropped", with a word for each time that is on record.
    QStringList holdersOf(const QString& key)
    {
        QStringList lines;
        for (const api::KeyHolder& holder : m_site->ask(api::KeyHolders{key})) {
            lines.append(holder.user->name + u' ' + nameOf(holder.how) + (holder.confirmed ? " confirmed" : "") +
                         (holder.dropped ? " dropped" : ""));
        }
        return lines;
    }

    /// "engine1 confirmed on air"
    QStringList membersOf(const QString& group, std::optional<Instant> at = {})
    {
        QStringList lines;
        for (const api::PastMember& member : m_site->ask(api::GroupHistory{group, at}).members) {
            lines.append(member.name + u' ' + nameOf(member.state) + (member.onAir ? " on air" : ""));
        }
        return lines;
    }

    /// Returns the moment that has just ended.
    Instant endMoment()
    {
        const Instant moment = m_site->clock().now();
        m_site->pass(1min);
        return moment;
    }

    store::Database database() const
    {
        const store::SitePaths paths(m_site->folder());
        return {store::readSiteFile(paths).databaseIn(paths), store::Database::Mode::Open};
    }

private slots:
    void initTestCase_data()
    {
        QTest::addColumn<bool>("onPostgres");
        QTest::newRow("SQLite") << false;
        QTest::newRow("PostgreSQL") << true;
    }

    void init()
    {
        QFETCH_GLOBAL(const bool, onPostgres);
        m_site.emplace(QStringList{"engine1", "engine2", "medic4"}, 1, TestSite::domain,
                       onPostgres ? m_postgres.makeDatabase() : QString());
        m_site->order(api::GroupCreate{.name = "Fire", .users = {"engine1", "engine2"}});
    }

    void cleanup() { m_site.reset(); }

    void aKeysHoldersOutlastTheKeyTheGroupAndTheirNames()
    {
        const Instant sent = m_site->clock().now();
        const QString old = m_site->keyOf("Fire");
        m_site->order(api::GroupRotate{"Fire"});
        m_site->pass(11min);
        QCOMPARE(m_site->ask(api::KeyShow{old}).state, KeyState::Expired);
        QCOMPARE(m_site->ask(api::KeyShow{old}).radios[HoldingState::Confirmed], 2);

        m_site->order(api::UserChange{.user = "engine1", .name = "Ladder 1"});
        m_site->order(api::GroupDelete{"Fire"});
        m_site->switchOff("engine2");
        m_site->order(api::UserDelete{{"engine2"}});
        m_site->stop();
        m_site->clock().advance(std::chrono::days(100));
        m_site->start();

        QCOMPARE(holdersOf(old), (QStringList{"engine1 sent confirmed", "engine2 sent confirmed"}));
        QCOMPARE(m_site->ask(api::KeyHolders{old}).first().sent, floor<std::chrono::seconds>(sent));
        QCOMPARE(m_site->ask(api::KeyShow{old}).group.name, "Fire");
        QCOMPARE(m_site->ask(api::KeyList{"fire"}).last().id, old);
        QCOMPARE(m_site->ask(api::SiteSearch{old, 5}).value(0).name, "Fire");
        QCOMPARE(m_site->ask(api::KeyHeld{"Ladder 1"}).keys.value(0).key.group.name, TestSite::everyone);
        QVERIFY(std::ranges::any_of(m_site->ask(api::KeyHeld{"Ladder 1"}).keys,
                                    [&](const api::HeldKey& held) { return held.key.id == old && held.confirmed; }));
    }

    void onlyARadiosOwnAnswerPutsADropOnRecord()
    {
        const QString key = m_site->keyOf("Fire");
        m_site->order(api::GroupExportKeys{"Fire"});
        m_site->switchOff("engine2");
        m_site->order(api::UserLockOut{"engine2"});

        QCOMPARE(holdersOf(key), (QStringList{"engine1 exported", "engine1 sent confirmed dropped", "engine2 exported",
                                              "engine2 sent confirmed"}));
        QCOMPARE(holdersOf(m_site->keyOf("Fire")), QStringList{"engine1 sent confirmed"});
        QVERIFY_FAILS(NotFound, m_site->ask(api::KeyHolders{"0badc0de"}));
    }

    void aDroppedKeyLeavesMemoryOnceOutOfUseAndStaysOnRecord()
    {
        const QString key = m_site->keyOf("Fire");
        const auto remembers = [&](const QString& user) {
            return std::ranges::count(m_site->ask(api::UserShow{user}).sent, key, &api::SentKey::keyId) > 0;
        };
        m_site->switchOff("engine2");
        m_site->order(api::GroupRevoke{"Fire"});
        m_site->pass(26h);
        QVERIFY(remembers("engine1") && remembers("engine2"));

        m_site->switchOn("engine2");
        m_site->pass(26h);

        QVERIFY(!remembers("engine1") && !remembers("engine2"));
        QCOMPARE(holdersOf(key), (QStringList{"engine1 sent confirmed dropped", "engine2 sent confirmed dropped"}));
    }

    void historySaysWhoCouldHearAtEachMoment()
    {
        const QString first = m_site->keyOf("Fire");
        const Instant allOn = endMoment();
        m_site->switchOff("engine2");
        const Instant oneOff = endMoment();
        m_site->order(api::GroupRotate{"Fire"});
        m_site->order(api::GroupAdd{"Fire", {"medic4"}});
        const Instant rotated = endMoment();
        m_site->order(api::GroupChange{.group = "Fire", .name = "Fire North"});

        QCOMPARE(membersOf("Fire North", allOn), (QStringList{"engine1 confirmed on air", "engine2 confirmed on air"}));
        QCOMPARE(membersOf("Fire", oneOff), (QStringList{"engine1 confirmed on air", "engine2 confirmed"}));
        QCOMPARE(membersOf("Fire", rotated),
                 (QStringList{"engine2 pending", "engine1 confirmed on air", "medic4 confirmed on air"}));
        const api::PastGroup then = m_site->ask(api::GroupHistory{"Fire North", oneOff});
        QCOMPARE(then.name, "Fire");
        QVERIFY(then.keys.size() == 1 && then.keys[0].id == first && then.keys[0].state == KeyState::Active);
    }

    void anEndedRegroupIsFoundByItsNameAtItsLastMoment()
    {
        const Instant before = endMoment();
        m_site->order(api::RegroupCreate{.name = "Harbour Fire", .groups = {"Fire"}});
        const QString seed = m_site->keyOf("Harbour Fire");
        const Instant firstTime = endMoment();
        m_site->order(api::RegroupEnd{"Harbour Fire"});
        const Instant between = endMoment();
        m_site->order(api::RegroupCreate{.name = "Harbour Fire", .users = {"engine1", "medic4"}});
        m_site->order(api::RegroupEnd{"Harbour Fire"});

        QCOMPARE(membersOf("harbour fire"), (QStringList{"engine1 confirmed on air", "medic4 confirmed on air"}));
        QCOMPARE(membersOf("Harbour Fire", firstTime),
                 (QStringList{"engine1 confirmed on air", "engine2 confirmed on air"}));
        QCOMPARE(m_site->ask(api::GroupHistory{"Harbour Fire", firstTime}).groups.value(0).name, "Fire");
        QVERIFY(!m_site->ask(api::GroupHistory{"Harbour Fire", before}).existed);
        QVERIFY(!m_site->ask(api::GroupHistory{"Harbour Fire", between}).existed);
        QCOMPARE(holdersOf(seed), (QStringList{"engine1 sent confirmed dropped", "engine2 sent confirmed dropped"}));
        QCOMPARE(m_site->ask(api::KeyHeld{"engine2"}).keys.value(0).key.id, seed);
        QCOMPARE(m_site->ask(api::SiteSearch{"harb", 5}).value(0).kind, api::FoundKind::Past);
    }

    void whatIsNotOnRecordIsRefusedAndNotShownAsNobody()
    {
        QVERIFY_FAILS(NotFound, m_site->ask(api::GroupHistory{"Fire", m_site->clock().now() - 1h}));
        QVERIFY_FAILS(InvalidValue, m_site->ask(api::GroupHistory{"Fire", m_site->clock().now() + 1h}));
        QVERIFY_FAILS(NotFound, m_site->ask(api::GroupHistory{"Police"}));
        QVERIFY_FAILS(NotFound, m_site->ask(api::GroupHistory{"sip:police@example.org"}));
    }

    void aQuietSiteKeepsItsRadiosOnTheAirAndAStoppedOneDoesNot()
    {
        m_site->pass(20min);
        const Instant quiet = endMoment();
        m_site->stop();
        const Instant stopped = m_site->clock().now() + 1s;
        m_site->clock().advance(1min);
        m_site->start();

        QCOMPARE(membersOf("Fire", quiet), (QStringList{"engine1 confirmed on air", "engine2 confirmed on air"}));
        QCOMPARE(membersOf("Fire", stopped), (QStringList{"engine1 confirmed", "engine2 confirmed"}));
    }

    void whatARestoredSiteHasLostIsNotOnRecord()
    {
        const QString key = m_site->keyOf("Fire");
        const Instant served = endMoment();
        const QString backup = m_site->backUp();
        m_site->switchOff("engine1");
        m_site->switchOff("engine2");
        m_site->switchOff("medic4");
        m_site->clock().advance(1h);
        m_site->loseAndRestore(backup);
        const Instant restored = endMoment();
        m_site->ask(api::SiteRelease{api::AfterRestore::KeepRadios});
        m_site->switchOn("engine1");

        QCOMPARE(membersOf("Fire", served), (QStringList{"engine1 confirmed on air", "engine2 confirmed on air"}));
        QVERIFY_FAILS(NotFound, membersOf("Fire", served + 10min));
        QCOMPARE(m_site->ask(api::KeyHolders{key}).last().how, api::HeldBy::NotOnRecord);
        // A backup has the record as a site that was killed leaves it: with its radios on line.
        QVERIFY(membersOf("Fire", restored).filter("on air").isEmpty());
        QCOMPARE(membersOf("Fire"), (QStringList{"engine2 pending", "engine1 confirmed on air"}));
        QVERIFY(m_site->ask(api::AuditVerify{}).intact);
    }

    void aClockThatIsBehindForAWhileRewritesNoEarlierMoment()
    {
        m_site->pass(2h);
        const Instant before = endMoment();
        m_site->pass(1h);
        m_site->clock().misset(-1h - 2s);
        m_site->ask(api::GroupAdd{"Fire", {"medic4"}});
        m_site->clock().misset(1h + 2s);

        QVERIFY(membersOf("Fire", before).filter("medic4").isEmpty());
        QCOMPARE(membersOf("Fire").filter("medic4").size(), 1);
    }

    void aPreviewLeavesNothingOnRecord()
    {
        holdersOf(m_site->keyOf("Fire"));
        const qint64 entries = m_site->ask(api::AuditVerify{}).custodyEntries;
        m_site->preview(api::UserLockOut{"engine1"});
        holdersOf(m_site->keyOf("Fire"));
        QCOMPARE(m_site->ask(api::AuditVerify{}).custodyEntries, entries);
    }

    void verifyingAndBackingUpFindAHolderWhoWasStruckOut()
    {
        QVERIFY(m_site->ask(api::AuditVerify{}).intact);
        m_site->stop();
        database().run("DELETE FROM custody_parts WHERE subject = ?", {QByteArray("key 2")});
        m_site->start();

        QVERIFY(m_site->ask(api::AuditVerify{}).problem.startsWith("The custody record was changed at entry"));
        QVERIFY(m_site->ask(api::SiteBackup{}).warnings.value(0).contains("custody record"));
    }
};

MUSTER_TEST(CustodyTest)

} // namespace muster::tests

#include "custody_test.moc"
