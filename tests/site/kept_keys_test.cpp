#include "site/rules/keys/envelopes.h"
#include "tests/site/keeping_handset.h"
#include "tests/support/runner.h"

namespace muster::tests {

using namespace std::chrono_literals;

class KeptKeysTest : public QObject {
    Q_OBJECT

private slots:
    void aRemovedMemberIsStillExposedWhileAHandsetMayHaveKeptItsKey()
    {
        TestSite site({"engine1", "medic4"});
        KeepingHandset handset = joinFire(site, {"engine1", "medic4"});
        const QString old = site.keyOf("Fire");
        site.order(api::GroupRemove{"Fire", {"engine1"}});
        site.pass(9min);
        QVERIFY(handset.keys.contains(old));

        site.pass(2min);
        waitForUnproven(site, old);
        QVERIFY(!handset.keys.contains(old));
        QCOMPARE(exposureInFire(site, "engine1"), QStringList{old});

        site.switchOff("engine1");
        site.order(api::UserLockOut{"engine1"});
        QCOMPARE(site.ask(api::KeyShow{old}).state, KeyState::Revoked);
        QCOMPARE(handset.revocations.count(old), 2);
        QCOMPARE(handset.talksWith(), site.keyOf("Fire"));
        QCOMPARE(site.keyHeldBy("medic4", "Fire"), site.keyOf("Fire"));
    }

    void aKeptKeyIsExposedUntilItHasReallyExpired()
    {
        TestSite site({"engine1"});
        const KeepingHandset handset = joinFire(site, {"engine1"});
        const QString old = site.keyOf("Fire");
        // By a clock that is five minutes slow.
        const Instant expiry = handset.keys.at(old).expiry.value() + 5min;
        site.order(api::GroupRemove{"Fire", {"engine1"}});
        site.stop();
        site.clock().set(expiry - 1s);
        site.start();
        QCOMPARE(exposureInFire(site, "engine1"), QStringList{old});

        site.clock().set(expiry);
        QTRY_COMPARE(exposureInFire(site, "engine1"), QStringList());
        QCOMPARE(site.ask(api::KeyShow{old}).state, KeyState::Expired);
    }

    void aRetirementIsNoAlarmAndIsSentOnce()
    {
        TestSite site({"medic4"});
        KeepingHandset handset = joinFire(site, {"medic4"});
        const QString old = site.keyOf("Fire");
        site.order(api::GroupRotate{"Fire"});
        const Tally before = site.status("Fire").tally;
        const QStringList audited = site.audited("");

        site.pass(11min);
        waitForUnproven(site, old);
        handset.connectAnew();

        QCOMPARE(handset.revocations, QStringList{old});
        QVERIFY(site.status("Fire").tally == before);
        QCOMPARE(site.audited(""), audited);
        const api::KeyDetails key = site.ask(api::KeyShow{old});
        QCOMPARE(key.state, KeyState::Superseded);
        // The radio that confirms has dropped the key by itself, and was sent nothing.
        QCOMPARE(key.radios[HoldingState::Confirmed], 1);
        QVERIFY(site.radio("medic4").revoked.empty());
    }

    void aRefusedRetirementLeavesTheActiveKeyAcknowledged()
    {
        TestSite site({});
        KeepingHandset handset = joinFire(site, {});
        const QString old = site.keyOf("Fire");
        site.order(api::GroupRotate{"Fire"});
        handset.refuses = true;
        site.pass(11min);
        QTRY_COMPARE(handset.revocations, QStringList{old});

        handset.connectAnew();
        QCOMPARE(site.ask(api::KeyShow{old}).radios[HoldingState::Withdrawing], 1);
        QVERIFY(site.stateOf("pump2", "Fire").startsWith("acknowledged"));
    }

    void aRadioThatWasOffTakesARetirementAndStaysInItsRegroup()
    {
        TestSite site({"medic4"});
        site.ask(api::UserCreate{.id = "pump2", .groups = {TestSite::everyone}});
        site.addRadio("pump2", {.confirms = false});
        site.order(api::RegroupCreate{.name = "Harbour", .users = {"medic4", "pump2"}});
        const QString old = site.keyOf(TestSite::everyone);
        site.switchOff("pump2");
        site.order(api::GroupRotate{TestSite::everyone});
        site.pass(1h);

        site.switchOn("pump2");
        waitForUnproven(site, old);
        site.settle();
        QCOMPARE(site.radio("pump2").groupKeys.size(), 1U);
        QCOMPARE(site.hear("medic4", site.talk("pump2", "Harbour")), "mayday");
    }

    void aMere200ToARevocationIsUnproven()
    {
        TestSite site({"medic4"});
        KeepingHandset handset = joinFire(site, {"medic4"});
        const QString old = site.keyOf("Fire");
        site.order(api::GroupRevoke{"Fire", true});

        QCOMPARE(site.stateOf("pump2", "Fire"), "unproven: answered the revocation, but may still hold the key");
        QCOMPARE(site.stateOf("medic4", "Fire"), "withdrawn: dropped the revoked key, and there is no other");
        site.order(api::GroupRotate{"Fire"});
        handset.connectAnew();
        QCOMPARE(handset.revocations, QStringList{old});
        QCOMPARE(site.ask(api::KeyShow{old}).radios[HoldingState::Unproven], 1);
    }

    void keysMadeInOneSecondHaveFixedActivationsInTheirOrder()
    {
        TestSite site({"medic4"});
        KeepingHandset handset = joinFire(site, {"medic4"});
        for (int i = 0; i < 3; ++i) {
            const Instant earlier = handset.keys.at(site.keyOf("Fire")).activation.value();
            site.order(api::GroupRotate{"Fire"});
            QVERIFY(handset.keys.at(site.keyOf("Fire")).activation >= earlier + 1s);
            QCOMPARE(handset.talksWith(1min), site.keyOf("Fire"));
        }
        site.order(api::GroupRotate{"Fire", site.clock().now() + 1min});
        site.pass(2min);
        handset.connectAnew();
        site.order(api::GroupRevoke{"Fire"});

        QCOMPARE(handset.activations.size(), 6U);
        for (const auto& [id, stated] : handset.activations) {
            QVERIFY(stated.size() == 1 && stated.begin()->has_value());
        }
    }

    void justAfterAScheduledKeyHasTakenOverNobodyIsLeftWithoutAKey()
    {
        TestSite site({"engine1", "medic4"});
        const KeepingHandset handset = joinFire(site, {"engine1", "medic4"});
        const Instant due = std::chrono::ceil<std::chrono::seconds>(site.clock().now() + 1min);
        site.order(api::GroupRotate{"Fire", due});
        site.pass(due - site.clock().now());
        const QString scheduled = site.keyOf("Fire");

        site.order(api::GroupRotate{"Fire"});
        QVERIFY(handset.keys.at(site.keyOf("Fire")).activation == due + 1s);
        QCOMPARE(handset.talksWith(), scheduled);
        QCOMPARE(site.keyHeldBy("medic4", "Fire"), site.keyOf("Fire"));

        site.switchOff("engine1");
        site.order(api::UserLockOut{"engine1"});
        QCOMPARE(handset.talksWith(30s), site.keyOf("Fire"));
        QCOMPARE(site.keyHeldBy("medic4", "Fire"), site.keyOf("Fire"));
    }

    void aKeyDatedByAClockThatWasAheadIsRetiredAtOnce()
    {
        TestSite site({});
        KeepingHandset handset = joinFire(site, {});
        site.pass(30min);
        site.order(api::GroupRotate{"Fire"});
        const QString ahead = site.keyOf("Fire");
        site.clock().advance(-20min);

        site.order(api::GroupRotate{"Fire"});
        waitForUnproven(site, ahead);
        QCOMPARE(handset.talksWith(), site.keyOf("Fire"));
        site.pass(30min);
        QCOMPARE(handset.talksWith(), site.keyOf("Fire"));
    }

    void inTheDraftFormatARefusalOfTheSameKeyKeepsTheEarlier200_data()
    {
        QTest::addColumn<bool>("isDraft");
        QTest::addColumn<QString>("state");
        QTest::newRow("draft") << true << "acknowledged";
        QTest::newRow("standard") << false << "rejected";
    }

    void inTheDraftFormatARefusalOfTheSameKeyKeepsTheEarlier200()
    {
        QFETCH(bool, isDraft);
        QFETCH(QString, state);
        TestSite site({});
        KeepingHandset handset =
            joinFire(site, {}, Dialect::Standard, isDraft ? GroupFormat::Draft : GroupFormat::Standard);
        handset.refuses = true;

        handset.connectAnew();
        site.order(api::GroupChange{.group = "Fire", .settings = {.rotationInterval = 48h}});
        QCOMPARE(site.stateOf("pump2", "Fire").section(u':', 0, 0), state);
        site.order(api::GroupRotate{"Fire"});
        QCOMPARE(site.stateOf("pump2", "Fire"), "rejected: no");
    }

    void aKeyThatOpenMcxHoldsIsReplacedWhenItsExpiryWouldMove()
    {
        TestSite site({"medic4"});
        const KeepingHandset handset = joinFire(site, {"medic4"}, Dialect::Openmcx);
        const auto replaces = [&](const auto& request) {
            const QString before = site.keyOf("Fire");
            const std::optional<Instant> expiry = handset.keys.at(before).expiry;
            site.order(request);
            return site.keyOf("Fire") != before && handset.keys.at(before).expiry == expiry;
        };

        QVERIFY(replaces(api::GroupChange{.group = "Fire", .settings = {.rotationInterval = 4h}}));
        const Instant due = std::chrono::ceil<std::chrono::seconds>(site.clock().now() + 10h);
        QVERIFY(replaces(api::GroupRotate{"Fire", due}));
        QVERIFY(site.status("Fire").nextKey->activates == due);
        QVERIFY(handset.keys.at(site.keyOf("Fire")).expiry > due);
        QVERIFY(replaces(api::EmergencyDeclare{"Fire"}));
        QVERIFY(handset.keys.at(site.keyOf("Fire")).expiry >= site.clock().now() + 72h);
        QCOMPARE(site.keyHeldBy("medic4", "Fire"), site.keyOf("Fire"));
    }

    void eachDialectHasItsOrderOfKeys()
    {
        SiteState state;
        const auto add = [&](qint64 number, KeyState itsState, std::chrono::seconds dated) {
            state.put({Key{.number = {number},
                           .owner = GroupId::parse("fire", "example.org"),
                           .id = static_cast<quint32>(number),
                           .state = itsState,
                           .dated = Instant(dated)}});
            return KeyNumber{number};
        };
        const KeyNumber old = add(1, KeyState::Revoked, 10s);
        const KeyNumber cancelled = add(2, KeyState::Revoked, 40s);
        const KeyNumber active = add(3, KeyState::Active, 20s);
        const KeyNumber next = add(4, KeyState::Scheduled, 30s);
        using Notifies = QList<QList<KeyNumber>>;
        const auto order = [&](const Owed& owed, Dialect dialect) {
            return site::keysInSendingOrder(state, owed, dialect);
        };

        Owed all{{active, next}, {old, cancelled}};
        QVERIFY(order(all, Dialect::Standard) == Notifies({{active, next, old, cancelled}}));
        QVERIFY(order(all, Dialect::Streamwide) == Notifies({{old, cancelled, next, active}}));
        QVERIFY(order(all, Dialect::Openmcx) == Notifies({{cancelled}, {active}, {next}, {old}}));
        Owed revocation{.withdraw = {old}};
        QVERIFY(order(revocation, Dialect::Standard) == Notifies{QList{old}});
        QVERIFY(order(revocation, Dialect::Streamwide).isEmpty());

        all.isIndivisible = revocation.isIndivisible = true;
        QVERIFY(order(all, Dialect::Openmcx) == order(all, Dialect::Standard));
        QVERIFY(order(revocation, Dialect::Streamwide) == Notifies{QList{old}});
    }

private:
    /// Makes the group Fire, of those users and of pump2, who has the handset.
    static KeepingHandset joinFire(TestSite& site, const QStringList& others, Dialect dialect = Dialect::Standard,
                                   GroupFormat format = GroupFormat::Standard)
    {
        site.ask(api::UserCreate{.id = "pump2", .dialect = dialect});
        site.order(api::GroupCreate{.name = "Fire", .users = others + QStringList{"pump2"}, .format = format});
        return {site, "pump2", "Fire"};
    }

    static void waitForUnproven(TestSite& site, const QString& key)
    {
        waitUntil("the revocation is answered",
                  [&] { return site.ask(api::KeyShow{key}).radios[HoldingState::Unproven] == 1; });
    }

    static QStringList exposureInFire(TestSite& site, const QString& user)
    {
        QStringList ids;
        for (const api::ExposedKey& key : site.ask(api::UserExposure{user}).keys) {
            if (key.group.name == "Fire") {
                ids.append(key.keyId);
            }
        }
        return ids;
    }
};

MUSTER_TEST(KeptKeysTest)

} // namespace muster::tests

#include "kept_keys_test.moc"
