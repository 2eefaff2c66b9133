#include "api/requests/partner_requests.h"
#include "site/health/problems.h"
#include "tests/site/test_site.h"
#include "tests/support/runner.h"

namespace muster::tests {

class ProblemsTest : public QObject {
    Q_OBJECT

    static QStringList codesOf(const QList<api::Problem>& problems)
    {
        QStringList codes;
        for (const api::Problem& problem : problems) {
            codes.append(problem.code + (problem.grave ? "!" : ""));
        }
        return codes;
    }

private slots:
    void weekWithoutABackupWakesTheConsolesThoughNothingHasChanged()
    {
        TestSite site({});
        site.pass(std::chrono::days(6));
        QCOMPARE(codesOf(site.ask(api::SiteStatus{}).problems), QStringList());
        const qint64 revision = site.ask(api::SiteBoard{}).revision;

        site.clock().advance(std::chrono::days(1));

        QVERIFY(site.ask(api::SiteChanges{revision}).revision != revision);
        waitUntil("the board has the problem", [&] { return !site.ask(api::SiteBoard{}).problems.isEmpty(); });
        QCOMPARE(codesOf(site.ask(api::SiteBoard{}).problems), QStringList{"no_backup"});
        QVERIFY(site.ask(api::SiteBoard{}).problems == site.ask(api::SiteStatus{}).problems);

        site.backUp();
        QCOMPARE(codesOf(site.ask(api::SiteBoard{}).problems), QStringList());
        site.pass(std::chrono::days(8));
        QVERIFY(site.ask(api::SiteStatus{}).problems.value(0).detail.startsWith("The site has had no backup since"));
    }

    void graveProblemComesFirstAndTheOthersShowDuringAHold()
    {
        TestSite site({"engine1"});
        site.enrol("engine1");
        site.loseAndRestore(site.backUp());

        QCOMPARE(codesOf(site.ask(api::SiteBoard{}).problems), QStringList({"on_hold!", "further_radio"}));
    }

    void partnerThatIsDownIsNamed()
    {
        TestSite county({});
        TestSite valley({}, 2, "example.net");
        const api::PartnerReport reply = valley.ask(api::PartnerAccept{county.ask(api::PartnerOffer{}).files});
        valley.stop();

        county.ask(api::PartnerAccept{reply.files});

        waitUntil("the site knows", [&] { return !county.ask(api::SiteStatus{}).problems.isEmpty(); });
        const QList<api::Problem> problems = county.ask(api::SiteStatus{}).problems;
        QCOMPARE(codesOf(problems), QStringList{"partner_down"});
        QVERIFY(problems.first().detail.contains("example.net"));
    }

    void diskIsLowBeforeItIsFullAndSoonerUnderALargeDatabase()
    {
        constexpr qint64 mebibyte = 1 << 20;
        QCOMPARE(codesOf({*site::problemOfDisk(4096, mebibyte)}), QStringList{"disk_full!"});
        QCOMPARE(codesOf({*site::problemOfDisk(200 * mebibyte, mebibyte)}), QStringList{"disk_low"});
        QVERIFY(!site::problemOfDisk(300 * mebibyte, mebibyte));
        QVERIFY(site::problemOfDisk(300 * mebibyte, 400 * mebibyte)->detail.contains("less than 512 MiB"));
    }
};

MUSTER_TEST(ProblemsTest)

} // namespace muster::tests

#include "problems_test.moc"
