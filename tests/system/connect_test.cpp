#include "tests/support/runner.h"
#include "tests/system/running_site.h"

namespace muster::tests {
namespace {

/// A served site, with the administrator ada and the dispatcher dana.
class StaffedSite : public RunningSite {
public:
    StaffedSite()
    {
        control({"operator", "add", "ada", "--role", "administrator", "--new-password-file", passwordOf("ada")});
        control({"operator", "add", "dana", "--role", "dispatcher", "--new-password-file", passwordOf("dana")});
        serve();
        const QJsonValue status = control({"site", "status"});
        url = status["url"].toString();
        caFile = status["ca_file"].toString();
    }

    /// The path of a file that holds it.
    QString passwordOf(const QString& name) const
    {
        return writeTestFile(path(name + ".password"), "the password of " + name.toUtf8() + '\n');
    }

    /// With no passphrase.
    Finished as(const QString& name, const QStringList& arguments, const QString& withPasswordOf = {}) const
    {
        return runToEnd("musterctl",
                        QStringList{"--connect", url, "--ca", caFile, "--operator", name, "--password-file",
                                    passwordOf(withPasswordOf.isEmpty() ? name : withPasswordOf)} +
                            arguments);
    }

    QString url;
    QString caFile;
};

} // namespace

class ConnectTest : public QObject {
    Q_OBJECT

private slots:
    void dispatcherRegroupsOverTheNetworkAndIsHeldToTheRole()
    {
        StaffedSite site;
        site.switchOn({"engine1", "medic4"});
        QVERIFY_PRINTS("Harbour", site.as("dana", {"regroup", "create", "Harbour", "--users", "engine1", "medic4",
                                                   "--wait", "120"}));
        QCOMPARE(site.statesIn("regroup", "Harbour").values(), (QStringList{"confirmed", "confirmed"}));
        QVERIFY_REFUSED(1, "needs the role key-officer", site.as("dana", {"group", "rotate", "Police"}));

        const QJsonValue audit = site.as("dana", {"--json", "audit", "list"}).json();
        QCOMPARE(entryWith(audit, "action", "regroup.create")["operator"], "dana");
        QVERIFY(entryWith(audit, "action", "regroup.create")["workstation"].toString().contains("127.0.0.1"));
        QCOMPARE(entryWith(audit, "action", "operator.refused")["target"], "group.rotate");

        QVERIFY_PRINTS("key-officer", site.as("ada", {"operator", "change", "dana", "--role", "key-officer"}));
        QVERIFY_PRINTS("Police", site.as("dana", {"group", "rotate", "Police"}));
        QVERIFY_PRINTS("disabled", site.as("ada", {"operator", "change", "dana", "--disabled", "yes"}));
        QVERIFY_REFUSED(1, "disabled", site.as("dana", {"group", "list"}));
        QVERIFY_REFUSED(1, "last administrator", site.as("ada", {"operator", "remove", "ada"}));
        QVERIFY_PRINTS("Removes", site.as("ada", {"operator", "remove", "dana"}));

        QVERIFY_PRINTS("new password",
                       site.as("ada", {"operator", "password", "--new-password-file", site.passwordOf("later")}));
        QVERIFY_PRINTS("^ada, with the role administrator", site.as("ada", {"operator", "self"}, "later"));
        const QJsonArray operators = site.control({"operator", "list"}).toArray();
        QCOMPARE(operators.size(), 1);
        QCOMPARE(operators.at(0)["signed_in_at"], QJsonArray());
        QVERIFY(!site.stopServing().err.contains("password of"));
    }

    void eachWayOfNotGettingInNamesItsCause()
    {
        StaffedSite site;
        const QStringList list{"group", "list"};
        QVERIFY_REFUSED(1, "name or the password is wrong", site.as("dana", list, "ada"));
        QVERIFY_REFUSED(2, "--ca FILE", runToEnd("musterctl", QStringList{"--connect", site.url} + list));
        QVERIFY_REFUSED(2, "go with --connect", site.tryControl(QStringList{"--operator", "dana"} + list));
        QVERIFY_REFUSED(2, "each name a site", site.as("dana", QStringList{"--site", site.folder()} + list));
        QVERIFY_REFUSED(2, "MUSTER_NEW_PASSWORD", site.as("ada", {"operator", "add", "eli", "--role", "viewer"}));

        const QString ownCaFile = std::exchange(site.caFile, site.path("roster.csv"));
        QVERIFY_REFUSED(1, "holds no certificate", site.as("dana", list));
        runToEnd("musterctl",
                 {"--site", site.path("other"), "site", "init", "--domain", "other.example", "--sip-port", "0",
                  "--https-port", "0"},
                 RunningSite::passphrase);
        site.caFile = site.path("other/ca.pem");
        QVERIFY_REFUSED(1, "password was not sent", site.as("dana", list));

        site.caFile = ownCaFile;
        site.url.remove("https://");
        QVERIFY_PRINTS("Police", site.as("dana", list));
        site.stopServing();
        QVERIFY_REFUSED(1, "No site answers", site.as("dana", list));
    }
};

MUSTER_TEST(ConnectTest)

} // namespace muster::tests

#include "connect_test.moc"
