#include "api/requests/alarm_requests.h"
#include "api/requests/backup_requests.h"
#include "documents/tokens/openid.h"
#include "platform/files.h"
#include "tests/site/bare_client.h"
#include "tests/support/runner.h"
#include "transport/url.h"

namespace muster::tests {

class EnrolmentBindingTest : public QObject {
    Q_OBJECT

    static transport::HttpResponse askAsDevice(BareClient& client, const std::string& deviceSecret)
    {
        const transport::Form form{{"grant_type", "client_credentials"},
                                   {"client_id", client.enrolment().clientId},
                                   {"client_secret", toHex(client.enrolment().clientSecret.reveal())},
                                   {"device_secret", deviceSecret}};
        return client.send({.method = "POST", .target = "/idms/token", .body = transport::encodeForm(form)}, {});
    }

    static BareClient newcomer(TestSite& site, const QString& user = "medic4")
    {
        site.ask(api::UserCreate{.id = user});
        return {site, user};
    }

    static QStringList alarmsOf(TestSite& site)
    {
        QStringList alarms;
        for (const api::AlarmView& alarm : site.ask(api::AlarmList{})) {
            alarms.append(alarm.user.name + u' ' + nameOf(alarm.kind));
        }
        return alarms;
    }

    static QString failureOfRadio(TestSite& site, const QString& path)
    {
        QString failure;
        waitUntil("the radio is refused", [&] {
            for (const radio::RadioStatus& radio : site.fleet().status()) {
                failure = radio.path == path && radio.failure ? radio.failure->what() : failure;
            }
            return !failure.isEmpty();
        });
        site.fleet().switchOff(path);
        return failure;
    }

    const std::string m_first = std::string(64, 'a');
    const std::string m_second = std::string(64, 'b');

private slots:
    void firstDeviceSecretBindsAndMayBeShownAgainAfterALostAnswer()
    {
        TestSite site({});
        BareClient client = newcomer(site);
        QCOMPARE(askAsDevice(client, "abcd").status, 400);
        QCOMPARE(askAsDevice(client, m_first).status, 200);
        QCOMPARE(askAsDevice(client, m_first).status, 200);
        QCOMPARE(client.askForToken(m_second).status, 401);
        QCOMPARE(alarmsOf(site), QStringList());

        for (const std::string& other : {m_second, std::string(), std::string("not hex")}) {
            QCOMPARE(askAsDevice(client, other).status, 401);
            QCOMPARE(askAsDevice(client, other).status, 401);
            QCOMPARE(alarmsOf(site), QStringList{"medic4 two-claimants"});
            site.ask(api::AlarmDismiss{.all = true});
        }
        QCOMPARE(site.audited("alarm.raise").size(), 3);
        QCOMPARE(askAsDevice(client, m_first).status, 200);
    }

    void clientWithoutADeviceSecretWorksUntilAnotherBinds()
    {
        TestSite site({});
        BareClient client = newcomer(site);
        const std::string earlier = client.token();
        QCOMPARE(client.authorise(earlier), "200");
        QCOMPARE(site.ask(api::SiteStatus{}).radiosOnline, 1);

        const std::string bound = documents::readTokenAnswer(askAsDevice(client, m_first).body).accessToken;

        QCOMPARE(site.ask(api::SiteStatus{}).radiosOnline, 0);
        QCOMPARE(client.askKms(earlier, {}), 401);
        QCOMPARE(client.askKms(bound, {}), 200);
    }

    void reconnectionOverADeadConnectionRaisesNothingAndOneOverALiveConnectionDoes()
    {
        TestSite site({});
        BareClient client = newcomer(site);
        QCOMPARE(client.authorise(client.token()), "200");
        QCOMPARE(client.authorise(client.token()), "200");
        waitUntil("the older connection is asked", [&] { return !client.received().empty(); });
        QCOMPARE(client.received().front().method, "OPTIONS");
        waitUntil("the older connection is closed", [&] { return client.connectionsClosed() == 1; });
        QCOMPARE(alarmsOf(site), QStringList());

        client.answerOptions();
        QCOMPARE(client.authorise(client.token()), "200");
        waitUntil("the older connection is closed", [&] { return client.connectionsClosed() == 2; });
        QCOMPARE(alarmsOf(site), QStringList{"medic4 two-claimants"});
        QCOMPARE(site.ask(api::SiteStatus{}).radiosOnline, 1);
    }

    void fileThatIsNeverUsedRunsOutAndTheMemberIsEnrolledAgain()
    {
        TestSite site({});
        BareClient withoutDeviceSecret = newcomer(site, "patrol9");
        withoutDeviceSecret.token();
        site.ask(api::UserCreate{.id = "medic4", .groups = {TestSite::everyone}});
        const QString unused = site.enrol("medic4");
        site.pass(std::chrono::days(29));
        QVERIFY(site.preview(api::UserEnrol{.all = true}).summary.startsWith("Every user has a radio"));
        site.pass(std::chrono::days(1));

        site.fleet().add({unused});
        QVERIFY(failureOfRadio(site, unused).contains("has expired, since it was not used within 30 days"));
        QCOMPARE(askAsDevice(withoutDeviceSecret, {}).status, 200);

        QCOMPARE(site.preview(api::UserEnrol{.all = true}).summary, "One radio is enrolled for medic4.");
        site.addRadio("medic4");
        QCOMPARE(site.stateOf("medic4", TestSite::everyone), "confirmed");
        QCOMPARE(alarmsOf(site), QStringList());
    }

    void radioGoesOnAfterARestoreFromLongBeforeItWasBound()
    {
        TestSite site({});
        site.ask(api::UserCreate{.id = "medic4", .groups = {TestSite::everyone}});
        const QString file = site.enrol("medic4");
        const QString backup = site.backUp();
        site.fleet().add({file});
        site.settle();
        site.switchOff("medic4");
        site.pass(std::chrono::days(40));

        site.loseAndRestore(backup);
        site.ask(api::SiteRelease{api::AfterRestore::KeepRadios});
        site.switchOn("medic4");

        QCOMPARE(site.stateOf("medic4", TestSite::everyone), "confirmed");
        QCOMPARE(alarmsOf(site), QStringList());
        QVERIFY(QFile::copy(file, file + "-copy"));
        site.fleet().add({file + "-copy"});
        QVERIFY(failureOfRadio(site, file + "-copy").contains("belongs to the radio that first used it"));
    }

    void damagedDeviceFileIsNamedAndNotReplaced()
    {
        TestSite site({});
        site.ask(api::UserCreate{.id = "medic4"});
        const QString file = site.enrol("medic4");
        platform::replacePrivateFile(file + ".device", asBytes("{"));

        site.fleet().add({file});

        QVERIFY(failureOfRadio(site, file).contains("medic4.radio.device"));
        QCOMPARE(platform::readFile(file + ".device", 10).size(), 1U);
    }
};

MUSTER_TEST(EnrolmentBindingTest)

} // namespace muster::tests

#include "enrolment_binding_test.moc"
