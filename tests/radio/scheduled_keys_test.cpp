#include "tests/radio/key_makers.h"
#include "tests/support/runner.h"

namespace muster::tests {

using namespace std::chrono_literals;

class ScheduledKeysTest : public QObject {
    Q_OBJECT

    KeyMakers m_site;
    const Instant m_start = m_site.now();
    const Instant m_changeOver = m_start + 1h;
    radio::Keyring m_keyring = m_site.keyring();
    mikey::Envelope m_old;
    mikey::Envelope m_next;

    void notify(std::vector<mikey::Envelope> keys, Instant at)
    {
        std::vector<Bytes> messages;
        for (mikey::Envelope& key : keys) {
            key.time = at;
            messages.push_back(m_site.seal(key));
        }
        m_keyring.receiveGroupKeys(m_site.fire, messages, at);
    }

    static mikey::Envelope revoked(mikey::Envelope key)
    {
        key.parameters.revoked = true;
        return key;
    }

    QString currentAt(Instant at) const
    {
        const radio::GroupKey* key = m_keyring.state().currentGmk(m_site.fire, at);
        return key == nullptr ? "none" : key->id == gmkIdIn(m_old) ? "old" : key->id == gmkIdIn(m_next) ? "next" : "?";
    }

private slots:
    void init()
    {
        m_keyring = m_site.keyring();
        m_old = m_site.freshGmk(m_site.fire);
        m_next = m_site.freshGmk(m_site.fire);
        m_next.parameters.activation = m_changeOver;
        notify({m_old, m_next}, m_start);
    }

    void aKeyThatIsActiveAtTheSiteIsUsedHoweverSlowTheRadiosClock()
    {
        m_next.time = m_changeOver;
        m_keyring = m_site.keyring();
        m_keyring.receiveGroupKeys(m_site.fire, {m_site.seal(m_next)}, m_start);
        QCOMPARE(currentAt(m_start), "next");
    }

    void aBackdatedKeyLeavesTheWholeOverlap()
    {
        m_next = m_site.freshGmk(m_site.fire);
        m_next.parameters.activation = m_start - 5min;
        notify({m_next}, m_start);
        QCOMPARE(currentAt(m_start), "next");
        m_keyring.wipeSpent(m_start + 9min);
        QVERIFY(m_keyring.state().groupKey(gmkIdIn(m_old)) != nullptr);
    }

    void theEarlierKeyIsSpentTenMinutesOnEvenInAStateThatLayIdle()
    {
        const radio::RadioState& state = m_keyring.state();
        const radio::GroupKey& old = *state.groupKey(gmkIdIn(m_old));

        QCOMPARE(state.useOf(old, m_changeOver - 1s), radio::KeyUse::Active);
        QCOMPARE(state.useOf(old, m_changeOver), radio::KeyUse::ListenOnly);
        QCOMPARE(state.useOf(old, m_changeOver + 10min), radio::KeyUse::Spent);
    }

    void aClockThatStepsBackRevivesNothingOnceTheSiteHasChangedOver()
    {
        notify({m_next}, m_changeOver);
        QCOMPARE(currentAt(m_start), "next");

        notify({m_next}, m_start);

        QCOMPARE(currentAt(m_start), "next");
    }

    void theRadiosClockAloneMakesNothingFinal()
    {
        m_old.parameters.expiry = m_changeOver + 1h;
        notify({m_old, m_next}, m_start);

        QVERIFY(!m_keyring.wipeSpent(m_start + 24h));

        QCOMPARE(currentAt(m_start + 24h), "next");
        QCOMPARE(currentAt(m_start), "old");
    }

    void aRadioThatChangedOverTooEarlyFollowsTheSiteBack()
    {
        radio::RadioState early = m_keyring.state();
        std::erase_if(early.groupKeys, [&](const radio::GroupKey& key) { return key.id == gmkIdIn(m_old); });
        early.groupKeys.front().activation.reset();
        m_keyring = radio::Keyring(early, KeyMakers::gms);

        notify({m_old, m_next}, m_start + 1min);

        QCOMPARE(currentAt(m_start + 1min), "old");
        QCOMPARE(currentAt(m_changeOver), "next");
    }

    void aSiteThatIsLateToChangeOverChangesNothing()
    {
        notify({m_next, m_old}, m_changeOver + 1min);

        QCOMPARE(currentAt(m_changeOver + 1min), "next");
        QVERIFY(m_keyring.wipeSpent(m_changeOver + 10min));
        QCOMPARE(m_keyring.state().groupKeys.size(), 1U);
    }

    void anEarlierKeySealedAfterTheChangeOverStillGivesWay()
    {
        m_keyring = m_site.keyring();

        notify({m_next, m_old}, m_changeOver + 1min);

        QCOMPARE(currentAt(m_changeOver + 1min), "next");
    }

    void aRadioWhoseClockLagsChangesOverWhenTheSiteHas()
    {
        m_next.parameters.activation.reset();

        notify({m_next}, m_start);

        QCOMPARE(currentAt(m_start), "next");
    }

    void aSuccessorThatHasExpiredDoesNotGiveWayToTheKeyBefore()
    {
        m_next.parameters.expiry = m_changeOver + 1min;
        notify({m_old, m_next}, m_start);
        QCOMPARE(currentAt(m_changeOver + 2min), "none");

        mikey::Envelope other = m_site.freshGmk(m_site.spare);
        other.time = m_changeOver + 2min;
        m_keyring.receiveGroupKeys(m_site.spare, {m_site.seal(other)}, other.time);
        m_keyring.wipeSpent(m_changeOver + 2min);

        QCOMPARE(currentAt(m_changeOver + 2min), "none");
        QCOMPARE(currentAt(m_start), "none");
    }

    void aSuccessorThatIsRevokedOrLeftOutNeverTakesOver()
    {
        notify({m_old}, m_changeOver - 1min);
        QCOMPARE(currentAt(m_changeOver), "old");

        init();
        notify({revoked(m_next), m_old}, m_start);
        m_keyring.wipeSpent(m_changeOver + 1h);
        QCOMPARE(currentAt(m_changeOver + 1h), "old");
    }

    void newsOfAWithdrawalThatComesLateBringsBackTheEarlierKey()
    {
        for (const Instant late : {m_changeOver + 1min, m_changeOver + 1h}) {
            init();
            m_keyring.wipeSpent(late);
            QCOMPARE(currentAt(late), "next");

            notify({revoked(m_next), m_old}, late);

            QCOMPARE(currentAt(late), "old");
            QCOMPARE(m_keyring.state().groupKeys.size(), 1U);
        }
    }

    void anExpiryCanBeBroughtForwardOrLifted()
    {
        m_old.parameters.expiry = m_start + 1min;
        notify({m_old, m_next}, m_start);
        QCOMPARE(currentAt(m_start + 1min), "none");

        m_old.parameters.expiry.reset();
        notify({m_old, m_next}, m_start);
        QCOMPARE(currentAt(m_start + 1min), "old");
    }

    void splitKeysChangeOverEachForItself()
    {
        const auto media = m_site.freshDraftKey(m_site.fire, mikey::DraftPurpose::SrtpOnly);
        const auto floor = m_site.freshDraftKey(m_site.fire, mikey::DraftPurpose::SrtcpOnly);
        auto nextFloor = m_site.freshDraftKey(m_site.fire, mikey::DraftPurpose::SrtcpOnly);
        nextFloor.parameters.activation = m_changeOver;
        notify({media, floor, nextFloor}, m_start);
        QCOMPARE(m_keyring.state().currentFloorKey(m_site.fire, m_start)->id, gmkIdIn(floor));

        m_keyring.wipeSpent(m_changeOver);

        QCOMPARE(m_keyring.state().currentGmk(m_site.fire, m_changeOver)->id, gmkIdIn(media));
        QCOMPARE(m_keyring.state().currentFloorKey(m_site.fire, m_changeOver)->id, gmkIdIn(nextFloor));
    }
};

MUSTER_TEST(ScheduledKeysTest)

} // namespace muster::tests

#include "scheduled_keys_test.moc"
