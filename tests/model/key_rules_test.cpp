#include "model/exposure.h"
#include "model/group_key_status.h"
#include "model/key_use.h"
#include "model/owed.h"
#include "tests/model/small_site.h"
#include "tests/support/runner.h"

namespace muster::tests {

class KeyRulesTest : public QObject {
    Q_OBJECT

    static Owed owedToAda(const SmallSite& site)
    {
        return owedInGroup(site.state, *site.state.radio(site.adasRadio), site.fire);
    }

    static HoldingState keyStateOfAda(const SmallSite& site)
    {
        return GroupKeyStatus(site.state, site.state.presence(), site.fire).of(site.ada).state;
    }

private slots:
    void aMemberIsOwedTheLiveKeysAndOthersNothing()
    {
        SmallSite site;
        site.addKey(KeyState::Superseded);
        const QList<KeyNumber> live{site.addKey(KeyState::Active), site.addKey(KeyState::Scheduled)};
        QCOMPARE(owedToAda(site).give, live);

        const RadioNumber strangers = site.addRadio({.user = site.bob});
        const RadioNumber lost = site.addRadio({.user = site.ada, .isVoid = true});
        QVERIFY(owedInGroup(site.state, *site.state.radio(strangers), site.fire).isEmpty());
        QVERIFY(owedInGroup(site.state, *site.state.radio(lost), site.fire).isEmpty());
    }

    void aReceiveOnlyMemberIsOwedNoFloorKey()
    {
        SmallSite site;
        const KeyNumber media = site.addKey(KeyState::Active);
        site.addKey(KeyState::Active, KeyKind::Floor);
        QCOMPARE(owedToAda(site).give.size(), 2);

        site.state.put(Membership{site.fire, site.ada, true});
        QCOMPARE(owedToAda(site).give, QList<KeyNumber>{media});
    }

    void aRevocationIsOwedOnlyWhileTheRadioMayHoldTheKey()
    {
        SmallSite site;
        const KeyNumber revoked = site.addKey(KeyState::Revoked);
        QVERIFY(owedToAda(site).isEmpty());

        site.hold(revoked, site.adasRadio, HoldingState::Sent);
        QCOMPARE(owedToAda(site).withdraw, QList<KeyNumber>{revoked});

        site.hold(revoked, site.adasRadio, HoldingState::Withdrawn);
        QVERIFY(owedToAda(site).isEmpty());
    }

    void aRemovedMemberIsToldByItsProfileToDropTheKey()
    {
        SmallSite site;
        const KeyNumber key = site.addKey(KeyState::Active);
        site.hold(key, site.adasRadio, HoldingState::Confirmed);
        site.state.erase(Membership{site.fire, site.ada});

        QVERIFY(owedToAda(site).isEmpty());
        QCOMPARE(owedByProfile(site.state, *site.state.radio(site.adasRadio)).withdraw, QList<KeyNumber>{key});
    }

    void aKeyInUseIsExposedOnceItHasLeftWhateverTheRadioAnswered()
    {
        SmallSite site;
        const KeyNumber revoked = site.addKey(KeyState::Revoked);
        const KeyNumber dropped = site.addKey(KeyState::Superseded);
        const KeyNumber exported = site.addKey(KeyState::Active);
        site.addKey(KeyState::Scheduled);
        site.hold(revoked, site.adasRadio, HoldingState::Withdrawn);
        site.hold(dropped, site.adasRadio, HoldingState::Withdrawn);
        site.state.put(Export{.key = exported, .user = site.ada});

        const std::map<KeyNumber, ExposedBy> expected{{dropped, ExposedBy::Sent}, {exported, ExposedBy::Exported}};
        QVERIFY(keysExposedTo(site.state, site.ada, {}) == expected);
        QVERIFY(keysExposedTo(site.state, site.bob, {}).empty());
    }

    void aRevokedKeyIsInUseUntilEachRadioHasMovedToAKeyThatBecameActive()
    {
        using namespace std::chrono_literals;
        SmallSite site;
        const Instant now(1h);
        const Key old{
            .number = {11}, .owner = site.fire, .state = KeyState::Revoked, .ended = now, .expires = now + 9h};
        Key next{.number = {12}, .owner = site.fire, .state = KeyState::Scheduled, .ordinal = 2, .activates = now + 1h};
        site.state.put(old);
        site.state.put(next);
        QVERIFY(!isInUse(site.state, old, now));

        site.hold(old.number, site.adasRadio, HoldingState::Confirmed);
        site.hold(next.number, site.adasRadio, HoldingState::Confirmed);
        QVERIFY(whoMayTalkWith(site.state, old, now) == QSet{site.ada});
        QVERIFY(isInUse(site.state, old, now + 9h));
        QVERIFY(!isInUse(site.state, old, now + 9h + clockTolerance));

        next.state = KeyState::Revoked;
        next.ended = now;
        site.state.put(next);
        QVERIFY(isInUse(site.state, old, now));
        next.ended = now + 2h;
        site.state.put(next);
        QVERIFY(!isInUse(site.state, old, now + 2h));

        site.hold(old.number, site.addRadio({.user = site.ada, .clientId = "handset"}), HoldingState::Unproven);
        QVERIFY(isInUse(site.state, old, now + 2h));
    }

    void anExportKeepsAKeyInUseUntilALaterOneIsExported()
    {
        SmallSite site;
        const Key old{.number = {11}, .owner = site.fire, .state = KeyState::Revoked};
        const Key next{.number = {12}, .owner = site.fire, .ordinal = 2};
        site.state.put(old);
        site.state.put(next);
        site.state.put(Export{.key = old.number, .user = site.ada});
        site.hold(next.number, site.adasRadio, HoldingState::Confirmed);
        QVERIFY(isInUse(site.state, old, {}));

        site.state.put(Export{.key = next.number, .user = site.ada});
        QVERIFY(!isInUse(site.state, old, {}));
    }

    void aMembersKeyStateIsThatOfItsWorstRadio()
    {
        SmallSite site;
        const KeyNumber key = site.addKey(KeyState::Active);
        QCOMPARE(keyStateOfAda(site), HoldingState::Pending);

        site.hold(key, site.adasRadio, HoldingState::Confirmed);
        QCOMPARE(keyStateOfAda(site), HoldingState::Confirmed);

        site.hold(key, site.addRadio({.user = site.ada}), HoldingState::Sent);
        QCOMPARE(keyStateOfAda(site), HoldingState::Sent);
    }

    void anAnswerAboutAnEarlierEditionCountsForNothing()
    {
        SmallSite site;
        Key key = *site.state.key(site.addKey(KeyState::Active));
        site.hold(key.number, site.adasRadio, HoldingState::Confirmed);
        ++key.edition;
        site.state.put(key);

        QCOMPARE(keyStateOfAda(site), HoldingState::Pending);
    }
};

MUSTER_TEST(KeyRulesTest)

} // namespace muster::tests

#include "key_rules_test.moc"
