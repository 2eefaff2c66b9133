#include "tests/support/runner.h"
#include "tests/system/running_site.h"

#include <csignal>

namespace muster::tests {
namespace {

using States = QMap<QString, QString>;

QStringList everyRadio()
{
    return {"engine1", "engine2", "medic4", "patrol9"};
}

QJsonValue regroupHarbour(const RunningSite& site)
{
    return site.controlAndWait({"regroup", "create", "Harbour Fire", "--groups", "Fire North", "EMS Central"});
}

QJsonValue gmkOnRadio(const RunningSite& site, const QString& user, const QString& group)
{
    return entryWith(site.radio(user)["group_keys"], "group", site.control({"group", "status", group})["id"]);
}

} // namespace

class IncidentTest : public QObject {
    Q_OBJECT

private slots:
    void invitedRadiosDeriveOneRgkAndAHolderOfTheGmkWhoWasNotInvitedNeverGetsTheSeed()
    {
        RunningSite site;
        site.serve();
        site.switchOn(everyRadio());
        site.statesIn("group", "Mutual Aid");

        const QJsonValue harbour = regroupHarbour(site);

        const QJsonValue held = site.radio("engine1")["regroups"][0];
        QCOMPARE(held["id"], harbour["id"]);
        QCOMPARE(held["seed"].toString().size(), 32);
        QCOMPARE(held["key"].toString().size(), 32);
        QCOMPARE(site.radio("engine2")["regroups"], QJsonArray{held});
        QCOMPARE(site.radio("medic4")["regroups"], QJsonArray{held});
        QCOMPARE(site.statesIn("regroup", "Harbour Fire"),
                 States({{"engine1", "confirmed"}, {"engine2", "confirmed"}, {"medic4", "confirmed"}}));

        // Coming on line again brings a radio all that it is owed, so the outsider gets that chance too.
        site.switchOff("patrol9");
        site.switchOn({"patrol9"});
        QCOMPARE(site.statesIn("group", "Mutual Aid")["patrol9"], "confirmed");
        const QJsonValue outsidersGmk = gmkOnRadio(site, "patrol9", "Mutual Aid");
        QCOMPARE(outsidersGmk["key_id"], held["gmk_id"]);
        QCOMPARE(outsidersGmk["key"], gmkOnRadio(site, "engine1", "Mutual Aid")["key"]);
        QVERIFY(outsidersGmk["key"] != held["key"]);
        QCOMPARE(site.radio("patrol9")["regroups"], QJsonArray());
        QVERIFY(site.radioFilesContain("engine1", held["seed"].toString()));
        QVERIFY(!site.radioFilesContain("patrol9", held["seed"].toString()));
    }

    void aRadioThatWasOffCatchesUpByItself()
    {
        RunningSite site;
        site.serve();
        site.switchOn({"engine1", "engine2"});
        site.statesIn("group", "Mutual Aid");
        site.switchOff("engine2");

        regroupHarbour(site);
        site.controlAndWait({"group", "rotate", "Mutual Aid"});
        site.controlAndWait({"regroup", "reseed", "Harbour Fire"});
        QCOMPARE(site.statesIn("regroup", "Harbour Fire"),
                 States({{"engine1", "confirmed"}, {"engine2", "pending"}, {"medic4", "pending"}}));
        QCOMPARE(site.radio("engine2")["regroups"], QJsonArray());

        site.switchOn({"engine2", "medic4"});

        QCOMPARE(site.statesIn("regroup", "Harbour Fire"),
                 States({{"engine1", "confirmed"}, {"engine2", "confirmed"}, {"medic4", "confirmed"}}));
        const QJsonValue regroups = site.radio("engine1")["regroups"];
        QCOMPARE(regroups.toArray().size(), 1);
        QCOMPARE(site.radio("engine2")["regroups"], regroups);
        QCOMPARE(site.radio("medic4")["regroups"], regroups);
    }

    void aRevokedKeyIsGoneFromTheRadios()
    {
        RunningSite site;
        site.serve();
        site.switchOn({"engine1", "engine2"});
        site.statesIn("group", "Fire North");
        const QString revoked = gmkOnRadio(site, "engine1", "Fire North")["key"].toString();
        QCOMPARE(revoked.size(), 32);
        site.switchOff("engine2");

        site.controlAndWait({"group", "revoke", "Fire North"});

        QVERIFY(!site.radioFilesContain("engine1", revoked));
        QVERIFY(site.radioFilesContain("engine2", revoked));
        site.switchOn({"engine2"});
        QCOMPARE(site.statesIn("group", "Fire North"), States({{"engine1", "confirmed"}, {"engine2", "confirmed"}}));
        QVERIFY(!site.radioFilesContain("engine2", revoked));
        QCOMPARE(gmkOnRadio(site, "engine2", "Fire North")["key_id"],
                 site.control({"group", "status", "Fire North"})["key"]["id"]);

        site.controlAndWait({"group", "revoke", "Fire North", "--no-replacement"});

        QVERIFY(site.control({"group", "status", "Fire North"})["key"].isNull());
        QVERIFY(gmkOnRadio(site, "engine1", "Fire North").isUndefined());
    }

    void aRemovedMemberLacksTheNewSeedAndAnEndedRegroupLeavesNone()
    {
        RunningSite site;
        site.serve();
        site.switchOn({"engine1", "medic4"});
        regroupHarbour(site);
        const QString first = site.radio("medic4")["regroups"][0]["seed"].toString();

        site.controlAndWait({"regroup", "remove", "Harbour Fire", "EMS Central"});

        const QString second = site.radio("engine1")["regroups"][0]["seed"].toString();
        QCOMPARE(second.size(), 32);
        QVERIFY(second != first);
        QCOMPARE(site.radio("medic4")["regroups"], QJsonArray());

        site.controlAndWait({"regroup", "end", "Harbour Fire"});

        QVERIFY(!site.radioFilesContain("engine1", first));
        QVERIFY(!site.radioFilesContain("engine1", second));
    }

    void aRadioThatIsAllowedToRegroupsOthersAndEndsItAgain()
    {
        RunningSite site;
        site.serve();
        site.switchOn({"engine1"});
        const QString medic = site.radioFile("medic4");
        const QStringList search{"regroup", medic, "Search", "--users", "engine1", "--preconfigured", "Mutual Aid"};
        QVERIFY_REFUSED(1, "warning 160", runToEnd("muster-radio", search));
        site.control({"user", "change", "Medic 4", "--may-regroup", "yes"});
        QVERIFY_REFUSED(1, "no group or regroup called \"Fire North\"",
                        runToEnd("muster-radio", {"end-regroup", medic, "Fire North"}));

        QCOMPARE(runToEnd("muster-radio", search).status, 0);

        const QJsonValue key = site.controlAndWait({"regroup", "status", "Search"})["key"];
        const QJsonValue regroups = site.radio("engine1")["regroups"];
        QCOMPARE(regroups[0]["key_id"], key["id"]);
        QCOMPARE(site.radio("medic4")["regroups"], regroups);
        const QString shown = runToEnd("muster-radio", {"show", medic}).out;
        QVERIFY2(shown.contains(key["id"].toString() + "  " + key["check_value"].toString()), qPrintable(shown));

        QCOMPARE(runToEnd("muster-radio", {"end-regroup", medic, "Search"}).status, 0);
        QCOMPARE(site.control({"regroup", "list"}), QJsonArray());
    }

    void afterARestartOfTheSiteEverythingIsAsItWas_data()
    {
        QTest::addColumn<bool>("crash");
        QTest::newRow("stopped") << false;
        QTest::newRow("killed") << true;
    }

    void afterARestartOfTheSiteEverythingIsAsItWas()
    {
        QFETCH(bool, crash);
        RunningSite site;
        site.serve();
        site.switchOn({"engine1", "medic4"});
        regroupHarbour(site);
        for (const char* group : {"Fire North", "EMS Central", "Mutual Aid"}) {
            site.statesIn("group", group);
        }
        const QJsonArray before = site.everything();
        const QJsonValue statusBefore = site.control({"regroup", "status", "Harbour Fire"});
        const QJsonValue heldBefore = site.radio("engine1")["regroups"];

        if (crash) {
            site.daemon().sendSignal(SIGKILL);
            site.daemon().finish();
        } else {
            QCOMPARE(site.stopServing().status, 0);
        }
        site.serve();
        site.awaitRadios();

        QCOMPARE(site.controlAndWait({"regroup", "status", "Harbour Fire"}), statusBefore);
        QCOMPARE(site.everything(), before);
        QCOMPARE(site.radio("engine1")["regroups"], heldBefore);
        QVERIFY(site.control({"audit", "verify"})["intact"].toBool());

        // The seed has survived too: a radio that joins only now gets the same one.
        site.switchOn({"engine2"});
        QCOMPARE(site.statesIn("regroup", "Harbour Fire")["engine2"], "confirmed");
        QCOMPARE(site.radio("engine2")["regroups"], heldBefore);
    }

    void whatIsOrderedWhileNobodyServesWaitsForTheRadios()
    {
        RunningSite site;
        QCOMPARE(site.control({"site", "status"})["serving"], false);
        regroupHarbour(site);
        QCOMPARE(site.statesIn("regroup", "Harbour Fire")["engine1"], "pending");

        site.serve();
        site.switchOn({"engine1"});

        QCOMPARE(site.control({"site", "status"})["serving"], true);
        QCOMPARE(site.statesIn("regroup", "Harbour Fire")["engine1"], "confirmed");
    }

    void aWaitForAFrozenRadioRunsOutAndNothingIsConfirmed()
    {
        RunningSite site;
        site.serve();
        site.switchOn({"patrol9"});
        QCOMPARE(site.statesIn("group", "Police")["patrol9"], "confirmed");
        site.radioProcess("patrol9").sendSignal(SIGSTOP);

        const Finished rotation = site.tryControl({"group", "rotate", "Police", "--wait", "0.2", "--json"});
        const Finished status = site.tryControl({"group", "status", "Police", "--wait", "0", "--json"});

        QCOMPARE(rotation.status, 3);
        QCOMPARE(rotation.json()["changed"], true);
        QCOMPARE(status.status, 3);
        QVERIFY(QStringList({"pending", "sent"}).contains(status.json()["members"][0]["state"].toString()));
        site.radioProcess("patrol9").sendSignal(SIGCONT);
        QCOMPARE(site.statesIn("group", "Police")["patrol9"], "confirmed");
    }
};

MUSTER_TEST(IncidentTest)

} // namespace muster::tests

#include "incident_test.moc"
