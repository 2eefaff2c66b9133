#include "tests/support/runner.h"
#include "tests/system/running_site.h"

namespace muster::tests {

/// One story, in order: two `musterd`, each with its own KMS and radios, in one regroup that the county has made.
class TwoSitesTest : public QObject {
    Q_OBJECT

    static bool hears(const RunningSite& listeners, const QString& listener, const RunningSite& talkers,
                      const QString& talker)
    {
        const QString packet = runToEnd("muster-radio", {"talk", talkers.radioFile(talker), "Harbour", "mayday"}).out;
        return runToEnd("muster-radio", {"listen", listeners.radioFile(listener), packet.trimmed()}).out == "mayday\n";
    }

    static QJsonValue keyAt(const RunningSite& site)
    {
        return site.controlAndWait({"regroup", "status", "Harbour"})["key"];
    }

    void requireNewKeyOnBothSides()
    {
        QTRY_VERIFY_WITH_TIMEOUT(keyAt(*m_valley)["id"] == keyAt(*m_county)["id"] &&
                                     keyAt(*m_valley)["exposed"] == false,
                                 processPatienceMs);
        const QString before = std::exchange(m_key, keyAt(*m_county)["id"].toString());
        QVERIFY(m_key != before);
        QVERIFY(hears(*m_valley, "engine1", *m_county, "engine1"));
        QVERIFY(hears(*m_county, "engine1", *m_valley, "engine1"));
    }

private slots:
    void initTestCase()
    {
        m_county.emplace();
        m_valley.emplace("example.net");
        const QString offer = m_county->path("offer");
        const QString reply = m_valley->path("reply");
        m_county->control({"partner", "offer", "--out", offer});
        QVERIFY_REFUSED(2, "--out", m_valley->tryControl({"partner", "accept", offer}));
        const QJsonValue accepted = m_valley->control({"partner", "accept", offer, "--out", reply});
        for (RunningSite* site : {&*m_county, &*m_valley}) {
            site->serve();
            site->switchOn({"engine1", "engine2"});
        }
        QCOMPARE(m_county->control({"partner", "accept", reply})["fingerprint"], accepted["fingerprint"]);
        m_valley->control({"partner", "share", "Fire North", "--with", "example.org"});
    }

    void cleanupTestCase()
    {
        m_county.reset();
        m_valley.reset();
    }

    void radiosOfBothOpenEachOthersSrtp()
    {
        m_county->controlAndWait(
            {"regroup", "create", "Harbour", "--groups", "Fire North", "sip:fire-north@example.net"});
        QCOMPARE(m_county->statesIn("regroup", "Harbour").value("fire-north"), "relayed");
        QCOMPARE(m_valley->statesIn("regroup", "Harbour").values(), QStringList({"confirmed", "confirmed"}));
        requireNewKeyOnBothSides();
        QVERIFY_PRINTS("(?s)example.net.*Link +up.*It shares +Fire North", m_county->tryControl({"partner", "list"}));
    }

    void andDoSoAfterALockOutAtThePartner()
    {
        m_valley->controlAndWait({"user", "lock-out", "Engine 2"});
        requireNewKeyOnBothSides();
        QVERIFY(!hears(*m_valley, "engine2", *m_county, "engine1"));
        m_valley->switchOff("engine2");
    }

    void aRotationReachesAPartnerThatWasDownWhenItIsBack()
    {
        m_valley->stopServing();
        m_county->controlAndWait({"group", "rotate", "Harbour"});
        QCOMPARE(m_county->statesIn("regroup", "Harbour").value("fire-north"), "pending");
        const QStringList another{"regroup", "create", "Flood", "--groups", "Police", "sip:police@example.net"};
        QVERIFY_REFUSED(1, "cannot be reached", m_county->tryControl(another));
        QCOMPARE(m_county->control(another + QStringList("--leave-out"))["left_out"][0]["partner"], "example.net");

        m_valley->serve();
        m_valley->awaitRadios();
        requireNewKeyOnBothSides();
    }

    void andAfterALockOutAtThePrimary()
    {
        m_county->controlAndWait({"user", "lock-out", "Engine 2"});
        requireNewKeyOnBothSides();
        QVERIFY(!hears(*m_county, "engine2", *m_valley, "engine1"));
        m_county->switchOff("engine2");
    }

    void theEndFollows()
    {
        m_county->controlAndWait({"regroup", "end", "Harbour"});
        QTRY_VERIFY_WITH_TIMEOUT(entryWith(m_valley->radio("engine1")["group_keys"], "key_id", m_key).isUndefined(),
                                 processPatienceMs);
        QCOMPARE(m_valley->control({"regroup", "list"}), QJsonArray());
    }

    void signallingKeysAndRecordsHaveCommands()
    {
        m_county->controlAndWait({"bearer", "set", "Harbour", "--tmgi", "000001f11000", "--areas", "7", "--address",
                                  "239.1.1.1", "--port", "5004"});
        QCOMPARE(m_county->radio("engine1")["musiks"][0]["key_id"],
                 m_county->control({"signalling", "status", "musik"})["key"]["id"]);
        m_county->controlAndWait({"signalling", "rotate", "csk"});
        QCOMPARE(m_county->controlAndWait({"signalling", "check"})["status"]["check"]["passed"], 1);

        m_county->control(
            {"interworking", "load", "Medic 4", writeTestFile(m_county->path("records"), "0101aa0201010001ff\n")});
        QVERIFY_PRINTS("service area 7", runToEnd("muster-radio", {"enter-area", m_county->radioFile("medic4"), "7"}));
        QCOMPARE(m_county->radio("medic4")["inter_km_rec"]["payload"], "ff");
        QVERIFY_PRINTS("Medic 4 +aa +01 +urn:uuid:\\S+ +confirmed", m_county->tryControl({"interworking", "list"}));
    }

private:
    std::optional<RunningSite> m_county;
    std::optional<RunningSite> m_valley;
    QString m_key;
};

MUSTER_TEST(TwoSitesTest)

} // namespace muster::tests

#include "two_sites_test.moc"
