#include "model/exposure.h"
#include "model/radio_use.h"
#include "tests/model/small_site.h"
#include "tests/support/runner.h"

namespace muster::tests {

class RadioUseTest : public QObject {
    Q_OBJECT

    static RadioNumber signIn(SmallSite& site, const UserId& user, const QString& handset, int hour)
    {
        return site.addRadio({.user = user,
                              .clientId = handset,
                              .credential = Credential::SiteIssuer,
                              .usedSince = Instant(std::chrono::hours(hour))});
    }

    static bool counts(const SmallSite& site, RadioNumber radio)
    {
        return isInUse(site.state, *site.state.radio(radio));
    }

private slots:
    void aHandsetIsItsLastUsers()
    {
        SmallSite site;
        const RadioNumber adas = signIn(site, site.ada, "pool1", 1);
        QVERIFY(counts(site, adas));

        const RadioNumber bobs = signIn(site, site.bob, "pool1", 2);
        QVERIFY(!counts(site, adas));
        QVERIFY(counts(site, bobs));
    }

    void takingAnotherHandsetGivesUpTheFirstButNoEnrolledRadio()
    {
        SmallSite site;
        const RadioNumber first = signIn(site, site.ada, "pool1", 1);
        const RadioNumber second = signIn(site, site.ada, "pool2", 2);
        QVERIFY(!counts(site, first));
        QVERIFY(counts(site, second));
        QVERIFY(counts(site, site.adasRadio));

        site.state.put(RadioConnection{.radio = first});
        QVERIFY(counts(site, first));
    }

    void whoeverHasAHandsetMayHaveTheKeysOfItsEarlierUsers()
    {
        SmallSite site;
        const KeyNumber key = site.addKey(KeyState::Active);
        site.hold(key, signIn(site, site.ada, "pool1", 1), HoldingState::Confirmed);
        signIn(site, site.bob, "pool1", 2);

        QVERIFY(keysExposedTo(site.state, site.bob, {}).contains(key));
        QVERIFY(earlierUsesOfHandsets(site.state, site.ada).isEmpty());
    }
};

MUSTER_TEST(RadioUseTest)

} // namespace muster::tests

#include "radio_use_test.moc"
