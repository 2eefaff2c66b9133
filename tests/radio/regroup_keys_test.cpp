#include "mikey/derivations.h"
#include "tests/radio/key_makers.h"
#include "tests/support/runner.h"

namespace muster::tests {

class RegroupKeysTest : public QObject {
    Q_OBJECT

    KeyMakers m_site;
    const Instant m_now = m_site.now();
    const GroupId m_harbour = m_site.harbour;
    const mikey::Envelope m_gmk = m_site.freshGmk(m_site.spare);
    radio::Keyring m_keyring = m_site.keyring();

    const radio::RadioState& state() const { return m_keyring.state(); }
    documents::RegroupBody inheritedNotice() const
    {
        return {.regroup = m_harbour, .preconfiguredGroup = m_site.spare};
    }

private slots:
    void init()
    {
        m_keyring = m_site.keyring();
        m_keyring.receiveGroupKeys(m_site.spare, {m_site.seal(m_gmk)}, m_now);
    }

    void derivesTheRgkAndTakesTheSameNoticeAgain()
    {
        const auto notice = m_site.seededNotice(m_gmk);

        m_keyring.receiveRegroup(notice, m_now);

        const radio::RegroupKey* rgk = state().currentRgk(m_harbour);
        QVERIFY(rgk);
        QCOMPARE(rgk->key,
                 mikey::deriveRgk(mikey::Gmk(m_gmk.key.reveal()), *notice.seed, gmkIdIn(m_gmk), m_harbour.utf8()));
        QCOMPARE(rgk->id, *notice.rgkId);
        QCOMPARE(rgk->rand, m_gmk.rand);

        const radio::RadioState before = state();
        m_keyring.receiveRegroup(notice, m_now + std::chrono::hours(1));
        QCOMPARE(state(), before);
    }

    void refusesASeedThatItCannotUse()
    {
        const auto good = m_site.seededNotice(m_gmk);
        m_keyring.receiveRegroup(good, m_now);
        const radio::RadioState before = state();

        QVERIFY_FAILS(NoKey, m_keyring.receiveRegroup(m_site.seededNotice(m_site.freshGmk(m_site.spare)), m_now));
        auto notice = m_site.seededNotice(m_gmk);
        notice.preconfiguredGroup = m_site.fire;
        QVERIFY_FAILS(NoKey, m_keyring.receiveRegroup(notice, m_now));
        notice.preconfiguredGroup = {};
        QVERIFY_FAILS(Malformed, m_keyring.receiveRegroup(notice, m_now));

        notice = m_site.seededNotice(m_gmk);
        notice.rgkId = good.rgkId;
        QVERIFY_FAILS(DuplicateKey, m_keyring.receiveRegroup(notice, m_now));
        notice.rgkId = mikey::RgkId(m_gmk.keyId);
        QVERIFY_FAILS(DuplicateKey, m_keyring.receiveRegroup(notice, m_now));
        notice.rgkId.reset();
        QVERIFY_FAILS(Malformed, m_keyring.receiveRegroup(notice, m_now));

        QCOMPARE(state(), before);
    }

    void aGmkMayNotTakeTheIdOfAnRgk()
    {
        const auto notice = m_site.seededNotice(m_gmk);
        m_keyring.receiveRegroup(notice, m_now);
        auto gmk = m_site.freshGmk(m_site.fire);
        gmk.keyId = mikey::KeyId(*notice.rgkId);

        QVERIFY_FAILS(DuplicateKey, m_keyring.receiveGroupKeys(m_site.fire, {m_site.seal(gmk)}, m_now));
    }

    void listensWithThePreviousRgkForTenMinutes()
    {
        const auto second = m_site.seededNotice(m_gmk);
        m_keyring.receiveRegroup(m_site.seededNotice(m_gmk), m_now);

        m_keyring.receiveRegroup(second, m_now);

        QCOMPARE(state().currentRgk(m_harbour)->id, *second.rgkId);
        QCOMPARE(state().regroupKeys.at(0).useAt(m_now + std::chrono::minutes(9)), radio::KeyUse::ListenOnly);
        QVERIFY(m_keyring.wipeSpent(m_now + std::chrono::minutes(10)));
        QCOMPARE(state().regroupKeys.size(), 1U);
        QCOMPARE(state().regroups.size(), 1U);
    }

    void revokingTheGmkWipesEveryRgkAndDoesNotFallBackToInheriting()
    {
        const auto notice = m_site.seededNotice(m_gmk);
        m_keyring.receiveRegroup(m_site.seededNotice(m_gmk), m_now);
        m_keyring.receiveRegroup(notice, m_now);

        m_keyring.receiveGroupKeys(m_site.spare, {m_site.revocationOf(m_gmk)}, m_now);

        QVERIFY(state().regroupKeys.empty());
        QVERIFY(state().regroup(m_harbour)->seeded);
        QVERIFY_FAILS(RevokedKey, m_keyring.receiveRegroup(notice, m_now));
    }

    void anRgkOutlivesItsSupersededGmkUntilThatIsRevoked()
    {
        const auto notice = m_site.seededNotice(m_gmk);
        m_keyring.receiveRegroup(notice, m_now);
        m_keyring.receiveGroupKeys(m_site.spare, {}, m_now);
        const Instant later = m_now + std::chrono::hours(1);
        QVERIFY(m_keyring.wipeSpent(later));

        m_keyring.receiveRegroup(notice, later);
        QVERIFY(state().currentRgk(m_harbour));

        m_keyring.receiveGroupKeys(m_site.spare, {m_site.revocationOf(m_gmk)}, later);
        QVERIFY(state().regroupKeys.empty());
    }

    void withoutASeedTheRegroupInherits()
    {
        m_keyring.receiveRegroup(m_site.seededNotice(m_gmk), m_now);

        m_keyring.receiveRegroup(inheritedNotice(), m_now);

        QVERIFY(!state().regroup(m_harbour)->seeded);
        QVERIFY(!state().currentRgk(m_harbour));
    }

    void removalWipesAtOnceAndMayBeRepeated()
    {
        const radio::RadioState before = state();
        m_keyring.receiveRegroup(m_site.seededNotice(m_gmk), m_now);
        m_keyring.receiveRegroup(m_site.seededNotice(m_gmk), m_now);
        const documents::RegroupBody removal{.action = documents::RegroupBody::Action::Remove, .regroup = m_harbour};

        m_keyring.receiveRegroup(removal, m_now);
        m_keyring.receiveRegroup(removal, m_now);

        QCOMPARE(state(), before);
    }

    void leavingThePreconfiguredGroupWipesTheRegroup()
    {
        m_keyring.receiveRegroup(m_site.seededNotice(m_gmk), m_now);
        m_keyring.setGroups({{m_site.spare, "Spare", {Service::Mcptt}}});
        QVERIFY(state().currentRgk(m_harbour));

        m_keyring.setGroups({});

        QVERIFY(state().regroups.empty());
        QVERIFY(state().regroupKeys.empty());
    }

    void aNoticeMayComeBeforeTheProfileWithItsGroup()
    {
        m_keyring.setGroups({});
        m_keyring.receiveRegroup(inheritedNotice(), m_now);

        m_keyring.setGroups({{m_site.fire, "Fire", {Service::Mcptt}}});

        QVERIFY(state().regroup(m_harbour));
    }
};

MUSTER_TEST(RegroupKeysTest)

} // namespace muster::tests

#include "regroup_keys_test.moc"
