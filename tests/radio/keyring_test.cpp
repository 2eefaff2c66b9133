#include "client/sip_peer.h"
#include "tests/radio/key_makers.h"
#include "tests/support/runner.h"

namespace muster::tests {

using radio::Keyring;
using radio::KeyUse;
using std::chrono::hours;
using std::chrono::minutes;

class KeyringTest : public QObject {
    Q_OBJECT

    KeyMakers m_site;
    const GroupId m_fire = m_site.fire;
    const Instant m_now = m_site.now();

    Keyring keyringWith(const mikey::Envelope& gmk)
    {
        Keyring keyring = m_site.keyring();
        keyring.receiveGroupKeys(m_fire, {m_site.seal(gmk)}, m_now);
        return keyring;
    }

private slots:
    void keepsAKeyFromItsGms()
    {
        const auto gmk = m_site.freshGmk(m_fire);
        const Bytes message = m_site.seal(gmk);
        Keyring keyring = m_site.keyring();

        keyring.receiveGroupKeys(m_fire, {message}, m_now);

        const radio::GroupKey* held = keyring.state().currentGmk(m_fire, m_now);
        QVERIFY(held);
        QCOMPARE(held->id, gmkIdIn(gmk));
        QCOMPARE(held->key, mikey::Gmk(gmk.key.reveal()));
        QCOMPARE(held->rand, gmk.rand);
        QCOMPARE(held->message, message);
        QVERIFY(!keyring.state().currentGmk(m_site.spare, m_now));
    }

    void opensAKeySealedToItsIdInAnotherService()
    {
        auto gmk = m_site.freshGmk(m_fire);
        gmk.responder = "sip:engine1-video@example.org";
        Keyring keyring = m_site.keyring();
        QVERIFY_FAILS(NotForThisKey, keyring.receiveGroupKeys(m_fire, {m_site.seal(gmk)}, m_now));

        keyring.addKeySet(m_site.keySetOf(gmk.responder, m_now));
        keyring.receiveGroupKeys(m_fire, {m_site.seal(gmk)}, m_now);

        QVERIFY(keyring.state().groupKey(gmkIdIn(gmk)));
    }

    void theSameKeyAgainChangesNothing()
    {
        auto gmk = m_site.freshGmk(m_fire);
        Keyring keyring = keyringWith(gmk);
        const radio::RadioState before = keyring.state();

        gmk.time += hours(1);
        keyring.receiveGroupKeys(m_fire, {m_site.seal(gmk), m_site.seal(gmk)}, gmk.time);

        QCOMPARE(keyring.state(), before);
    }

    void refusesWhatFailsACheckAndKeepsWhatItHad()
    {
        const auto held = m_site.freshGmk(m_fire);
        Keyring keyring = keyringWith(held);
        const radio::RadioState before = keyring.state();
        const auto receive = [&](const Bytes& message) { keyring.receiveGroupKeys(m_fire, {message}, m_now); };
        const auto gmk = m_site.freshGmk(m_fire);

        Bytes altered = m_site.seal(gmk);
        altered[altered.size() / 2] ^= 1U;
        QVERIFY_FAILS(BadSignature, receive(altered));
        altered.resize(100);
        QVERIFY_FAILS(Malformed, receive(altered));
        QVERIFY_FAILS(WrongSigner, receive(m_site.seal(gmk, "sip:patrol9@example.org")));
        QVERIFY_FAILS(BadSignature, receive(KeyMakers(2).seal(gmk)));
        QVERIFY_FAILS(InvalidKey, receive(m_site.seal(m_site.freshGmk(m_site.spare))));

        auto nameless = gmk;
        nameless.parameters.groupIds.clear();
        QVERIFY_FAILS(InvalidKey, receive(m_site.seal(nameless)));
        nameless.keyId = mikey::KeyId::fresh(mikey::Purpose::Csk, m_site.random());
        QVERIFY_FAILS(InvalidKey, receive(m_site.seal(nameless)));

        QCOMPARE(keyring.state(), before);
    }

    void refusesKeysBeforeItHasKmsKeysOrTheGroup()
    {
        const Bytes message = m_site.seal(m_site.freshGmk(m_fire));
        QVERIFY_FAILS(NoKey, Keyring({}, KeyMakers::gms).receiveGroupKeys(m_fire, {message}, m_now));

        Keyring keyring = m_site.keyring();
        keyring.setGroups({});
        QVERIFY_FAILS(NotFound, keyring.receiveGroupKeys(m_fire, {message}, m_now));
    }

    void refusesADuplicateId()
    {
        const auto gmk = m_site.freshGmk(m_fire);
        auto otherKey = m_site.freshGmk(m_fire);
        otherKey.keyId = gmk.keyId;
        auto otherGroup = gmk;
        otherGroup.parameters.groupIds = {m_site.spare.utf8()};
        Keyring keyring = keyringWith(gmk);
        const radio::RadioState before = keyring.state();

        QVERIFY_FAILS(DuplicateKey, keyring.receiveGroupKeys(m_fire, {m_site.seal(otherKey)}, m_now));
        QVERIFY_FAILS(DuplicateKey, keyring.receiveGroupKeys(m_site.spare, {m_site.seal(otherGroup)}, m_now));
        QVERIFY_FAILS(DuplicateKey, keyring.receiveGroupKeys(m_site.spare, {m_site.revocationOf(otherGroup)}, m_now));
        QCOMPARE(keyring.state(), before);
        QVERIFY_FAILS(DuplicateKey,
                      m_site.keyring().receiveGroupKeys(m_fire, {m_site.seal(gmk), m_site.seal(otherKey)}, m_now));
    }

    void aRevokedKeyIsWipedAndNeverComesBack_data()
    {
        QTest::addColumn<bool>("allZero");
        QTest::newRow("by status") << false;
        QTest::newRow("by an all-zero key") << true;
    }

    void aRevokedKeyIsWipedAndNeverComesBack()
    {
        QFETCH(bool, allZero);
        auto gmk = m_site.freshGmk(m_fire);
        gmk.style.format = allZero ? mikey::KeyFormat::Draft : mikey::KeyFormat::Standard;
        Keyring keyring = keyringWith(gmk);
        const Bytes oldMessage = keyring.state().groupKeys.at(0).message;

        keyring.receiveGroupKeys(m_fire, {m_site.revocationOf(gmk)}, m_now);
        QVERIFY(keyring.state().groupKeys.empty());

        QVERIFY_FAILS(RevokedKey, keyring.receiveGroupKeys(m_fire, {oldMessage}, m_now));
        QVERIFY(keyring.state().groupKeys.empty());
    }

    void onlyItsGmsCanRevoke()
    {
        auto gmk = m_site.freshGmk(m_fire);
        Keyring keyring = keyringWith(gmk);
        gmk.parameters.revoked = true;

        QVERIFY_FAILS(WrongSigner,
                      keyring.receiveGroupKeys(m_fire, {m_site.seal(gmk, "sip:patrol9@example.org")}, m_now));

        QVERIFY(keyring.state().currentGmk(m_fire, m_now));
    }

    void aBadMessageStopsEverythingButRevocations()
    {
        const auto revoked = m_site.freshGmk(m_fire);
        const auto unlisted = m_site.freshGmk(m_fire);
        const auto fresh = m_site.freshGmk(m_fire);
        Keyring keyring = m_site.keyring();
        keyring.receiveGroupKeys(m_fire, {m_site.seal(revoked), m_site.seal(unlisted)}, m_now);

        QVERIFY_FAILS(Malformed,
                      keyring.receiveGroupKeys(m_fire, {{1}, m_site.seal(fresh), m_site.revocationOf(revoked)}, m_now));

        QCOMPARE(keyring.state().groupKeys.size(), 1U);
        QCOMPARE(keyring.state().groupKey(gmkIdIn(unlisted))->useAt(m_now), KeyUse::Active);
        QVERIFY(keyring.state().revoked.contains(gmkIdIn(revoked)));
    }

    void listensWithASupersededKeyForTenMinutes()
    {
        const auto old = m_site.freshGmk(m_fire);
        const auto fresh = m_site.freshGmk(m_fire);
        Keyring keyring = keyringWith(old);

        keyring.receiveGroupKeys(m_fire, {m_site.seal(fresh)}, m_now);
        keyring.receiveGroupKeys(m_fire, {m_site.seal(fresh)}, m_now + minutes(9));

        QCOMPARE(keyring.state().currentGmk(m_fire, m_now)->id, gmkIdIn(fresh));
        QVERIFY(!keyring.wipeSpent(m_now + minutes(9)));
        QCOMPARE(keyring.state().groupKey(gmkIdIn(old))->useAt(m_now + minutes(9)), KeyUse::ListenOnly);
        QVERIFY(keyring.wipeSpent(m_now + minutes(10)));
        QVERIFY(!keyring.state().groupKey(gmkIdIn(old)));
    }

    void aKeyThatIsListedAgainIsCurrentAgain()
    {
        const auto gmk = m_site.freshGmk(m_fire);
        Keyring keyring = keyringWith(gmk);
        keyring.receiveGroupKeys(m_fire, {}, m_now);
        QVERIFY(!keyring.state().currentGmk(m_fire, m_now));

        keyring.receiveGroupKeys(m_fire, {m_site.seal(gmk)}, m_now);

        QVERIFY(keyring.state().currentGmk(m_fire, m_now));
    }

    void anOldKeyMessageThatIsPlayedAgainTakesNobodyBack()
    {
        auto old = m_site.freshGmk(m_fire);
        auto next = m_site.freshGmk(m_fire);
        next.time = m_now + minutes(1);
        const Bytes recording = m_site.seal(old);
        Keyring knewIt = keyringWith(old);
        Keyring neverKnewIt = m_site.keyring();
        knewIt.receiveGroupKeys(m_fire, {m_site.seal(next)}, next.time);
        neverKnewIt.receiveGroupKeys(m_fire, {m_site.seal(next)}, next.time);

        QVERIFY_FAILS(Replayed, knewIt.receiveGroupKeys(m_fire, {recording}, next.time));
        QVERIFY_FAILS(Replayed, neverKnewIt.receiveGroupKeys(m_fire, {recording}, m_now + hours(1)));
        QCOMPARE(knewIt.state().currentGmk(m_fire, next.time)->id, gmkIdIn(next));

        old.time = m_now + minutes(2);
        knewIt.receiveGroupKeys(m_fire, {m_site.seal(old)}, old.time);
        QCOMPARE(knewIt.state().currentGmk(m_fire, old.time)->id, gmkIdIn(old));
    }

    void changesOverAtTheActivationTime()
    {
        const auto old = m_site.freshGmk(m_fire);
        auto next = m_site.freshGmk(m_fire);
        next.parameters.activation = m_now + hours(1);
        Keyring keyring = m_site.keyring();

        keyring.receiveGroupKeys(m_fire, {m_site.seal(next), m_site.seal(old)}, m_now);

        QCOMPARE(keyring.state().groupKey(gmkIdIn(next))->useAt(m_now), KeyUse::Scheduled);
        QCOMPARE(keyring.state().currentGmk(m_fire, m_now + minutes(59))->id, gmkIdIn(old));
        QCOMPARE(keyring.state().currentGmk(m_fire, m_now + hours(1))->id, gmkIdIn(next));
    }

    void aKeyExpiresUnlessItIsSentAgainWithMoreTime()
    {
        auto gmk = m_site.freshGmk(m_fire);
        gmk.parameters.expiry = m_now + hours(1);
        Keyring keyring = keyringWith(gmk);
        QVERIFY(!keyring.state().currentGmk(m_fire, m_now + hours(1)));

        gmk.parameters.expiry = m_now + hours(2);
        keyring.receiveGroupKeys(m_fire, {m_site.seal(gmk)}, m_now);
        QVERIFY(keyring.state().currentGmk(m_fire, m_now + hours(1)));

        QVERIFY(!keyring.wipeSpent(m_now + hours(2)));
        gmk.time = m_now + hours(2);
        QVERIFY_FAILS(Expired, keyring.receiveGroupKeys(m_fire, {m_site.seal(gmk)}, gmk.time));
        QVERIFY(keyring.wipeSpent(gmk.time));
        QVERIFY(keyring.state().groupKeys.empty());
    }

    void needsEachPeriodsKeySetAndSaysSo()
    {
        auto gmk = m_site.freshGmk(m_fire);
        Keyring keyring = keyringWith(gmk);
        gmk.time += KeyMakers::keyPeriod;
        const Bytes message = m_site.seal(gmk);

        std::string reason;
        try {
            keyring.receiveGroupKeys(m_fire, {message}, gmk.time);
        } catch (const Error& refusal) {
            reason = client::reasonFor(refusal);
        }
        QCOMPARE(reason, "its KMS keys have expired");

        keyring.addKeySet(m_site.keySetOf(KeyMakers::engine1, gmk.time));
        keyring.receiveGroupKeys(m_fire, {message}, gmk.time);
        QCOMPARE(keyring.state().groupKeys.at(0).message, message);

        QVERIFY(!keyring.wipeSpent(gmk.time));
        QVERIFY(keyring.wipeSpent(gmk.time + KeyMakers::keyPeriod));
        QCOMPARE(keyring.state().keySets.size(), 1U);
    }

    void aNewCertificateVoidsTheKeySets()
    {
        Keyring keyring = m_site.keyring();
        keyring.setCertificate(m_site.kms());
        QCOMPARE(keyring.state().keySets.size(), 1U);

        keyring.setCertificate(KeyMakers(2).kms());

        QVERIFY(keyring.state().keySets.empty());
    }

    void aGroupIsLeftOnlyWhenNoServiceHasIt()
    {
        Keyring keyring = keyringWith(m_site.freshGmk(m_fire));

        keyring.setGroups({{m_fire, "Fire", {Service::Mcvideo}}});
        QVERIFY(keyring.state().currentGmk(m_fire, m_now));

        keyring.setGroups({});
        QVERIFY(keyring.state().groupKeys.empty());
    }
};

MUSTER_TEST(KeyringTest)

} // namespace muster::tests

#include "keyring_test.moc"
