#include "api/requests/report_requests.h"
#include "tests/site/test_site.h"
#include "tests/support/runner.h"

namespace muster::tests {

using namespace std::chrono_literals;

class LockOutRecordTest : public QObject {
    Q_OBJECT

private slots:
    void itNamesWhatWasExposedAndWhatReplacedIt()
    {
        TestSite site({"engine1", "medic4", "patrol9"});
        site.order(api::RegroupCreate{.name = "Search", .users = {"engine1", "medic4"}});
        site.order(api::RegroupCreate{.name = "Others", .users = {"medic4", "patrol9"}});
        site.order(api::RegroupCreate{.name = "Plain", .users = {"medic4"}, .keying = Keying::Inherited});
        site.order(api::GroupCreate{.name = "Police", .users = {"patrol9"}});
        const QStringList groups{"Everyone", "Plain", "Search"};
        QStringList expected{" sent ", " derived ", " sent "};
        for (qsizetype each = 0; each < groups.size(); ++each) {
            expected[each].prepend(groups[each] + u' ' + site.keyOf(groups[each]));
        }
        site.switchOff("engine1");
        site.switchOff("patrol9");
        site.preview(api::UserLockOut{"engine1"});
        QVERIFY(site.ask(api::ReportLockOuts{}).isEmpty());

        site.order(api::UserLockOut{"engine1"});

        for (qsizetype each = 0; each < groups.size(); ++each) {
            expected[each].append(site.keyOf(groups[each]));
        }
        const api::LockOutRecord record = site.ask(api::ReportLockOut{"engine1"});
        QCOMPARE(keysIn(record), expected);
        QCOMPARE(record.lockOut.madeBy, "tester");
        QCOMPARE(record.lockOut.radios, 1);
        QCOMPARE(record.keys.first().memberCount, 2);
        QCOMPARE(awaited(site), QStringList{"patrol9 in Everyone"});
        site.switchOn("patrol9");
        QCOMPARE(awaited(site), QStringList());
    }

    void itIsStillRightOnceItsKeysAreForgotten()
    {
        TestSite site({"engine1", "medic4", "patrol9", "boat2"});
        site.order(api::RegroupCreate{.name = "Search", .users = {"engine1", "medic4"}});
        site.switchOff("engine1");
        site.switchOff("patrol9");
        site.order(api::UserLockOut{"engine1"});
        const api::LockOutRecord then = site.ask(api::ReportLockOut{"engine1"});

        // Boat 2 has confirmed the replacement, and then misses every later key.
        site.switchOff("boat2");
        site.order(api::RegroupEnd{"Search"});
        site.ask(api::UserCreate{.id = "newcomer", .groups = {TestSite::everyone}});
        site.pass(1h);
        site.order(api::UserReinstate{"engine1"});
        site.enrol("medic4");
        site.switchOff("medic4");
        for (int month = 0; month < 6; ++month) {
            site.pass(24h * 31);
            site.order(api::GroupRotate{TestSite::everyone});
        }
        site.stop();
        site.start();

        const QList<api::SentKey> inMemory = site.ask(api::UserShow{"boat2"}).sent;
        QCOMPARE(std::ranges::count(inMemory, then.keys.first().replacementId, &api::SentKey::keyId), 0);
        const api::LockOutRecord now = site.ask(api::ReportLockOut{"engine1"});
        QCOMPARE(keysIn(now), keysIn(then));
        QCOMPARE(now.keys.first().replaced, then.lockOut.time);
        QCOMPARE(now.lockOut.time, then.lockOut.time);
        QCOMPARE(now.lockOut.reinstated, then.lockOut.time + 1h);
        // Patrol 9 is still off, but the key that it had has expired.
        QCOMPARE(then.awaited.size(), 1);
        QCOMPARE(awaited(site), QStringList());
    }

    void anAnswerThatProvesNothingLeavesAMemberStillToConfirm()
    {
        TestSite site({"engine1"});
        site.ask(api::UserCreate{.id = "other", .groups = {TestSite::everyone}});
        site.addRadio("other", {.confirms = false});
        site.switchOff("engine1");
        site.order(api::UserLockOut{"engine1"});
        QCOMPARE(awaited(site), QStringList{"other in Everyone"});
        QCOMPARE(site.ask(api::ReportLockOut{"engine1"}).awaited.first().state, HoldingState::Acknowledged);

        site.order(api::GroupRemove{TestSite::everyone, {"other"}});
        QCOMPARE(awaited(site), QStringList{"other in Everyone"});
        site.switchOff("other");
        site.pass(24h * 38);
        QCOMPARE(awaited(site), QStringList());
    }

    void eachLockOutHasItsOwnRecordWhichOutlastsTheUser()
    {
        TestSite site({"engine1", "medic4"});
        site.switchOff("engine1");
        site.order(api::UserLockOut{"engine1"});
        site.order(api::UserLockOut{"engine1"});
        site.order(api::UserReinstate{"engine1"});
        site.order(api::UserLockOut{"engine1"});
        site.order(api::UserDelete{{"engine1"}});

        QCOMPARE(site.ask(api::ReportLockOuts{}).size(), 2);
        QCOMPARE(site.ask(api::ReportLockOut{"engine1", 1}).keys.size(), 1);
        const api::LockOutRecord last = site.ask(api::ReportLockOut{"sip:engine1@example.org"});
        QCOMPARE(last.lockOut.ordinal, 2);
        QVERIFY(last.keys.isEmpty() && !last.lockOut.reinstated);
        QVERIFY_FAILS(NotFound, site.ask(api::ReportLockOut{"engine1", 3}));
        QVERIFY_FAILS(NotFound, site.ask(api::ReportLockOut{"medic4"}));
        QVERIFY_FAILS(NotFound, site.ask(api::ReportLockOut{"nobody"}));
    }

private:
    static QStringList keysIn(const api::LockOutRecord& record)
    {
        QStringList keys;
        keys.reserve(record.keys.size());
        for (const api::LostKeyView& key : record.keys) {
            keys.append(
                QStringList{key.group.name, key.keyId, key.how ? nameOf(*key.how) : "none", key.replacementId}.join(
                    u' '));
        }
        return keys;
    }

    static QStringList awaited(TestSite& site)
    {
        QStringList members;
        for (const api::KeyStateRow& row : site.ask(api::ReportLockOut{"engine1"}).awaited) {
            members.append(row.user.name + " in " + row.group.value_or(api::GroupRef()).name);
        }
        return members;
    }
};

MUSTER_TEST(LockOutRecordTest)

} // namespace muster::tests

#include "lock_out_record_test.moc"
