#include "client/feature_tags.h"
#include "radio/state_file.h"
#include "radio/voice.h"
#include "tests/site/bare_client.h"
#include "tests/support/runner.h"

#include <QFile>

namespace muster::tests {

using namespace std::chrono_literals;

/// Each story has engine1, whose radio behaves, and medic4, whose radio has a clock of its own and may lose its state.
class ConfirmedMeansHeardTest : public QObject {
    Q_OBJECT

    static constexpr int patience = 30'000;

    const UserId m_medic = TestSite::userId("medic4");
    std::optional<TestSite> m_site;
    TestClock m_medicsClock;
    QString m_medicsFile;
    std::optional<radio::Fleet> m_medicsRadio;

    void startMedic()
    {
        m_medicsRadio.emplace(m_medicsClock, m_site->random());
        m_medicsRadio->add({m_medicsFile});
        waitUntil("medic4 is on line", [&] { return m_medicsRadio->onlineCount() == 1; });
    }

    void stopMedic()
    {
        m_medicsRadio.reset();
        waitUntil("medic4 has gone", [&] { return m_site->ask(api::SiteStatus{}).radiosOnline == 1; });
    }

    void awaitMedic(const QString& group, const QString& state)
    {
        waitUntil("medic4 is " + state, [&] { return m_site->stateOf("medic4", group).startsWith(state); });
    }

    bool medicHears(const QString& group)
    {
        const Bytes packet = m_site->talk("engine1", group);
        return attempt([&] { return radio::listen(m_medicsRadio->stateOf(m_medic), packet, m_medicsClock.now()); })
            .ok();
    }

    /// Empty if medic4 has no key to talk with.
    QString keyOfMedic(const QString& group)
    {
        const radio::RadioState state = m_medicsRadio->stateOf(m_medic);
        const radio::GroupKey* key = state.currentGmk(m_site->status(group).id, m_medicsClock.now());
        return key != nullptr ? keyIdText(key->id.value()) : QString();
    }

    /// Has patrol9 answer for the key of Fire, a new group with explicit affiliation.
    void joinExplicitFire(BareClient& patrol, const std::vector<std::string>& featureTags)
    {
        const api::GroupCreate fire{
            .name = "Fire", .users = {"patrol9"}, .settings = {.affiliation = Affiliation::Explicit}};
        const GroupId id = m_site->ask(fire).groups.first();
        patrol.authorise(patrol.token(), featureTags);
        patrol.subscribe(patrol.token(), documents::XcapPath::groupKeys(id));
        waitUntil("the key comes", [&] { return !patrol.received().empty(); });
        patrol.answer(patrol.received().back());
        waitUntil("patrol9 has answered",
                  [&] { return m_site->status("Fire").members.first().state >= HoldingState::Acknowledged; });
    }

    /// Both radios affiliate to it, and the regroup Harbour rests on it.
    GroupId createExplicitFire()
    {
        const GroupId fire = m_site
                                 ->order(api::GroupCreate{.name = "Fire",
                                                          .preconfigured = true,
                                                          .users = {"engine1", "medic4"},
                                                          .settings = {.affiliation = Affiliation::Explicit}})
                                 .groups.first();
        waitUntil("both know the group", [&] {
            return m_site->radio("engine1").group(fire) != nullptr &&
                   m_medicsRadio->stateOf(m_medic).group(fire) != nullptr;
        });
        m_site->fleet().affiliate(TestSite::userId("engine1"), fire);
        m_medicsRadio->affiliate(m_medic, fire);
        m_site->ask(api::RegroupCreate{.name = "Harbour", .users = {"engine1", "medic4"}, .preconfigured = "Fire"});
        waitUntil("both confirm", [&] { return m_site->status("Harbour").tally[HoldingState::Confirmed] == 2; });
        return fire;
    }

private slots:
    void init()
    {
        m_site.emplace(QStringList{"engine1"});
        m_site->ask(api::UserCreate{.id = "medic4"});
        m_site->ask(api::GroupAdd{TestSite::everyone, {"medic4"}});
        m_medicsFile = m_site->enrol("medic4");
        m_medicsClock.set(m_site->clock().now());
        startMedic();
        m_site->expectHandset();
        m_site->settle();
    }

    void cleanup()
    {
        m_medicsRadio.reset();
        m_site.reset();
    }

    void aRadioThatReturnsWithoutItsKeysIsPendingUntilItAffiliatesAgain()
    {
        const GroupId fire = createExplicitFire();
        stopMedic();
        QVERIFY(QFile::remove(radio::StateFile::pathFor(m_medicsFile)));

        startMedic();

        QVERIFY(!medicHears("Fire") && !medicHears("Harbour"));
        QCOMPARE(m_site->stateOf("medic4", "Fire"), "pending: has not affiliated to this group");
        QCOMPARE(m_site->stateOf("medic4", "Harbour"), "pending: has not affiliated to Fire");
        stopMedic();
        QCOMPARE(m_site->stateOf("medic4", "Fire"), "pending: offline; has not affiliated to this group");
        QVERIFY(m_site->stateOf("medic4", "Harbour").startsWith("pending"));

        startMedic();
        m_medicsRadio->affiliate(m_medic, fire);
        awaitMedic("Harbour", "confirmed");
        QCOMPARE(m_site->stateOf("medic4", "Fire"), "confirmed");
        QVERIFY(medicHears("Fire") && medicHears("Harbour"));
    }

    void aRadioThatReturnsWithItsKeysStaysConfirmedThroughout()
    {
        createExplicitFire();
        const auto confirmedSince = [&](const QString& group) {
            const QList<api::MemberStatus> members = m_site->status(group).members;
            return std::ranges::find(members, m_medic, &api::MemberStatus::id)->since;
        };
        const auto before = confirmedSince("Fire");
        stopMedic();
        m_site->clock().advance(5s);

        startMedic();
        m_site->settle();

        QCOMPARE(m_site->stateOf("medic4", "Harbour"), "confirmed");
        QVERIFY(confirmedSince("Fire") == before && confirmedSince("Harbour") == before);
        QVERIFY(medicHears("Fire") && medicHears("Harbour"));
    }

    void aRadioThatNeverListsItsAffiliationsHasAMinuteToAskForItsKeys()
    {
        m_site->ask(api::UserCreate{.id = "patrol9"});
        BareClient patrol(*m_site, "patrol9");
        joinExplicitFire(patrol, {});

        patrol.authorise(patrol.token());
        QVERIFY(m_site->stateOf("patrol9", "Fire").startsWith("acknowledged"));
        m_site->clock().advance(1min);

        QTRY_COMPARE(m_site->stateOf("patrol9", "Fire"), "pending: has not affiliated to this group");
    }

    void aRadioThatLeavesBeforeItAsksForItsKeysIsPending()
    {
        m_site->ask(api::UserCreate{.id = "patrol9"});
        std::optional<BareClient> patrol(std::in_place, *m_site, "patrol9");
        joinExplicitFire(*patrol, {client::confirmsTag});
        patrol->authorise(patrol->token(), {client::confirmsTag});

        patrol.reset();

        QTRY_COMPARE(m_site->stateOf("patrol9", "Fire"), "pending: offline; has not affiliated to this group");
    }

    void aRadioThatSaysThatItHasNoKeysIsPendingAtOnce()
    {
        m_site->ask(api::UserCreate{.id = "patrol9"});
        BareClient patrol(*m_site, "patrol9");
        joinExplicitFire(patrol, {client::confirmsTag});

        patrol.authorise(patrol.token(), {client::confirmsTag, client::noKeysTag});

        QCOMPARE(m_site->stateOf("patrol9", "Fire"), "pending: has not affiliated to this group");
    }

    void aWipedRadioIsConfirmedOnlySinceItGotItsKeysAgain()
    {
        const auto confirmedSince = [&] {
            const QList<api::MemberStatus> members = m_site->status(TestSite::everyone).members;
            return std::ranges::find(members, m_medic, &api::MemberStatus::id)->since;
        };
        const Instant before = confirmedSince();
        stopMedic();
        QVERIFY(QFile::remove(radio::StateFile::pathFor(m_medicsFile)));
        m_site->clock().advance(5s);

        startMedic();
        m_site->settle();

        QCOMPARE(m_site->stateOf("medic4", TestSite::everyone), "confirmed");
        QVERIFY(confirmedSince() == before + 5s);
    }

    void aClockThatLeapsAndReturnsCostsNoKey_data()
    {
        QTest::addColumn<int>("days");
        QTest::newRow("past the next key's activation") << 1;
        QTest::newRow("past the expiry of both keys") << 50;
    }

    void aClockThatLeapsAndReturnsCostsNoKey()
    {
        QFETCH(int, days);
        m_site->order(api::GroupRotate{TestSite::everyone, m_site->clock().now() + 5h});
        const QString active = m_site->keyOf(TestSite::everyone);

        m_medicsClock.advance(std::chrono::days(days));
        QVERIFY(!medicHears(TestSite::everyone));
        QTRY_VERIFY_WITH_TIMEOUT(m_medicsRadio->onlineCount() == 0 ||
                                     m_site->stateOf("medic4", TestSite::everyone).startsWith("rejected"),
                                 patience);
        m_medicsClock.set(m_site->clock().now());

        QCOMPARE(keyOfMedic(TestSite::everyone), active);
        QVERIFY(medicHears(TestSite::everyone));
        awaitMedic(TestSite::everyone, "confirmed");
        m_medicsClock.advance(5h);
        m_site->pass(5h);
        QVERIFY(m_site->keyOf(TestSite::everyone) != active);
        QCOMPARE(keyOfMedic(TestSite::everyone), m_site->keyOf(TestSite::everyone));
    }

    void aRadioThatIsDeafByItsClockSaysSoUntilItIsPutRight()
    {
        m_site->order(api::GroupRotate{TestSite::everyone, m_site->clock().now() + 1min});

        m_medicsClock.advance(12min);
        awaitMedic(TestSite::everyone, "rejected: by its clock");
        QVERIFY(!medicHears(TestSite::everyone));

        m_medicsClock.set(m_site->clock().now());
        awaitMedic(TestSite::everyone, "confirmed");
        QVERIFY(medicHears(TestSite::everyone));
    }
};

MUSTER_TEST(ConfirmedMeansHeardTest)

} // namespace muster::tests

#include "confirmed_means_heard_test.moc"
