#include "api/requests/roster_requests.h"
#include "sheets/csv_writer.h"
#include "sheets/roster_reader.h"
#include "sheets/roster_writer.h"
#include "tests/site/test_site.h"
#include "tests/support/runner.h"

namespace muster::tests {
namespace {

api::RosterImport importOfText(const QByteArray& file)
{
    return api::importOf(sheets::readRoster(asBytes(file.toStdString()), TestSite::domain), "roster.csv");
}

QByteArray rosterFileOf(TestSite& site)
{
    return sheets::writeCsv(sheets::tableOf(api::rosterOf(site.ask(api::RosterExport{}))));
}

QStringList changesIn(const api::RosterReport& report)
{
    QStringList lines;
    for (const api::RosterChange& change : report.changes) {
        lines
            << (nameOf(change.action) + u' ' + change.name + u' ' + change.detail + change.groups.join(u'+')).trimmed();
    }
    return lines;
}

} // namespace

class RosterTest : public QObject {
    Q_OBJECT

private slots:
    void anImportListsItsChangesRemovesNobodyAndCanBeRepeated()
    {
        TestSite site({"engine1", "medic4"});
        const api::RosterImport roster = importOfText("id,name,groups\nengine1,Pump 1,Fire\ntug1,Tug 1,fire;everyone");
        const QStringList changes{"change-user engine1 is now called Pump 1", "join Pump 1 Fire", "add-group Fire",
                                  "add-user Tug 1 Everyone+Fire"};

        QCOMPARE(changesIn(site.preview(roster)), changes);
        QCOMPARE(site.ask(api::UserList{}).size(), 2);
        const api::RosterReport report = site.order(roster);
        QCOMPARE(changesIn(report), changes);
        QCOMPARE(report.summary, "The roster adds 1 user, 1 group and 3 memberships, and changes 1 user.");
        QCOMPARE(site.status(TestSite::everyone).memberCount, 3);

        QVERIFY(!site.order(roster).changed);
        QCOMPARE(site.audited("roster").size(), 1);
    }

    void thoseWhoAreRemovedAreNamedAndEachGroupIsRekeyedOnce()
    {
        TestSite site({"engine1", "engine2", "medic4"});
        site.order(api::GroupCreate{
            .name = "Fire", .users = {"engine1", "engine2", "medic4"}, .settings = {.rekeyOnJoin = true}});
        site.order(api::GroupCreate{.name = "Ladders", .users = {"engine2"}});
        api::RosterImport roster = importOfText("id,groups\nengine1,Fire\nengine2,\ntug1,Fire\n");
        site.switchOff("medic4");
        roster.removeMembers = true;
        roster.removeUsers = true;

        const api::RosterReport report = site.order(roster);

        QCOMPARE(report.warnings, QStringList({"Nobody leaves Everyone and Ladders, which the roster does not name.",
                                               "Cut off: medic4 (deleted) and engine2 (from Fire)."}));
        QCOMPARE(site.status("Fire").key->ordinal, 2);
        QCOMPARE(site.status(TestSite::everyone).key->ordinal, 2);
        QCOMPARE(site.status("Ladders").key->ordinal, 1);
        QCOMPARE(site.keyHeldBy("engine1", "Fire"), site.keyOf("Fire"));
        QVERIFY(site.keyHeldBy("engine2", "Fire") != site.keyOf("Fire"));
        QVERIFY(!site.order(roster).changed);
    }

    void anImportThatMakesAMemberReceiveOnlyKeepsItsPriority()
    {
        TestSite site({"engine1"});
        site.ask(api::GroupAdd{.group = TestSite::everyone, .users = {"engine1"}, .priority = 9});
        site.ask(importOfText("id,group,receive only\nengine1,Everyone,yes\n"));
        const api::MemberStatus member = site.status(TestSite::everyone).members.first();
        QVERIFY(member.receiveOnly);
        QCOMPARE(member.priority, 9);
    }

    void aListOfGroupsCannotRemoveEverybody()
    {
        TestSite site({"engine1"});
        api::RosterImport roster = importOfText("TGID,Name\n40,Everyone else\n");
        roster.removeUsers = true;
        QVERIFY_FAILS(InvalidValue, site.ask(roster));
    }

    void allThatClashesWithTheSiteIsListedAndNothingChanges()
    {
        TestSite site({"engine1", "007"});
        const QByteArray before = rosterFileOf(site);
        const api::RosterImport roster =
            importOfText("id,group,group id\ntug1,Port,\nENGINE1,,\n7,,\neveryone,,\ntug2,Everyone,40\n");

        const auto outcome = attempt([&] { return site.ask(roster); });

        QVERIFY(!outcome.ok());
        const QStringList lines = QString::fromStdString(outcome.error().cause()).split(u'\n');
        QCOMPARE(lines.size(), 5);
        QVERIFY(lines[1].startsWith("Line 3, column 1: sip:ENGINE1@example.org differs from the site's sip:engine1@"));
        QVERIFY(lines[2].startsWith("Line 4, column 1: sip:7@example.org differs from the site's sip:007@"));
        QVERIFY(lines[3].startsWith("Line 5, column 1: sip:everyone@example.org is already the ID of Everyone"));
        QVERIFY(lines[4].startsWith("Line 6, column 3: The site's group \"Everyone\" has the ID"));
        QCOMPARE(rosterFileOf(site), before);
    }

    void anExportImportsBackTheSame()
    {
        TestSite site({});
        const QStringList names{"=1+1",  "+44",   "-",   "@home",        "'=x", "N/A",
                                "'NULL", "#REF!", "# 1", "a;b, \"c\"|d", "Name"};
        for (int number = 0; const QString& name : names) {
            const QString id = QString("00%1").arg(number++);
            site.ask(api::UserCreate{.id = id, .name = name});
            site.ask(api::GroupCreate{.name = name, .id = "g" + id, .users = {TestSite::userId(id).text()}});
        }
        site.ask(api::UserCreate{.id = "tug1", .mcvideoId = "cam1", .mcdataId = "log1", .mayRegroup = true});
        site.ask(api::GroupAdd{.group = "+44", .users = {"001"}, .receiveOnly = true});
        const QByteArray file = rosterFileOf(site);
        for (const char* start : {",=", ",+", ",-", ",@"}) {
            QVERIFY2(!file.contains(start), start);
        }
        QVERIFY(!site.ask(importOfText(file)).changed);

        TestSite other({});
        other.ask(api::GroupDelete{TestSite::everyone});
        other.ask(importOfText(file));
        QCOMPARE(rosterFileOf(other), file);
        QCOMPARE(api::toJson(other.ask(api::UserList{})), api::toJson(site.ask(api::UserList{})));
        QVERIFY(other.status(TestSite::everyone).preconfigured);
        QVERIFY(other.status("+44").members.first().receiveOnly);
    }

    void aMemberWhoMayNoLongerTalkLosesTheFloorKey()
    {
        TestSite site({"engine1"});
        site.order(
            api::GroupCreate{.name = "Fire", .users = {"engine1"}, .format = GroupFormat::Draft, .splitKeys = true});

        const api::RosterReport report = site.order(importOfText("id,group,receive only\nengine1,Fire,x\n"));

        QCOMPARE(changesIn(report), QStringList("change-user engine1 may now only listen in Fire"));
        QCOMPARE(site.status("Fire").key->ordinal, 2);
    }
};

MUSTER_TEST(RosterTest)

} // namespace muster::tests

#include "roster_test.moc"
