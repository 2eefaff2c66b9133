#include "model/impact.h"
#include "tests/model/small_site.h"
#include "tests/support/runner.h"

namespace muster::tests {

class SiteStateTest : public QObject {
    Q_OBJECT

private slots:
    void aRenamedUserIsFoundOnlyByTheNewNameUntilThatIsUndone()
    {
        SmallSite site;
        const User* const held = site.state.user(site.ada);
        const User renamed{.id = site.ada, .name = "Countess"};
        const Edit edit{.before = site.state.put(renamed), .after = renamed};
        QCOMPARE(held->name, "Countess");
        QCOMPARE(site.state.usersNamed("COUNTESS").size(), 1);
        QVERIFY(site.state.usersNamed("Ada").isEmpty());

        site.state.undo(edit);
        QCOMPARE(site.state.usersNamed("Ada").size(), 1);
        QVERIFY(site.state.usersNamed("Countess").isEmpty());
    }

    void undoingANewKeyLeavesNoTraceOfIt()
    {
        SmallSite site;
        const KeyNumber first = site.addKey(KeyState::Active);
        const Key second = *site.state.key(site.addKey(KeyState::Active));
        QCOMPARE(site.state.activeKey(site.fire)->number, second.number);

        site.state.undo(Edit{.after = second});
        QCOMPARE(site.state.activeKey(site.fire)->number, first);
        QVERIFY(!site.state.isKeyIdTaken(second.id));
    }

    void undoingARemovalBringsBackTheWholeMembership()
    {
        SmallSite site;
        site.state.put(Membership{site.fire, site.ada, true, 7});
        const Edit edit{.before = site.state.erase(Membership{site.fire, site.ada})};
        QVERIFY(site.state.groupsOf(site.ada).isEmpty());

        site.state.undo(edit);
        QVERIFY(site.state.isMember(site.fire, site.ada));
        QVERIFY(site.state.isReceiveOnly(site.fire, site.ada));
        QCOMPARE(site.state.membership(site.fire, site.ada).priority, 7);
    }

    void anAlertWithoutItsGroupShowsOnlyTheGroupsThatItCanMoveBetween()
    {
        SmallSite site;
        const auto group = [](const QString& name) { return GroupId::stored("sip:" + name + "@example.org"); };
        for (const char* name : {"ems", "police", "rail"}) {
            site.state.put(Group{.id = group(name), .name = name});
        }
        site.state.put(Alert{group("gone"), site.bob});
        const auto shownOnJoining = [&](const char* name) {
            const Membership joined{group(name), site.bob};
            return Impact(site.state, {{site.state.put(joined), joined}}).shown;
        };

        QCOMPARE(shownOnJoining("rail"), QSet<KeyOwner>({group("ems"), group("rail")}));
        const QSet<KeyOwner> next = shownOnJoining("police");
        QVERIFY(next.contains(group("rail")) && next.contains(group("police")) && !next.contains(site.fire));
    }
};

MUSTER_TEST(SiteStateTest)

} // namespace muster::tests

#include "site_state_test.moc"
