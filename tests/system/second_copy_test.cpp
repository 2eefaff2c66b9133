#include "tests/support/runner.h"
#include "tests/system/partnered_sites.h"

#include <QDir>

namespace muster::tests {

/// One story, in order. The copies are from before the regroup "Flood", and so would end it.
class SecondCopyTest : public QObject {
    Q_OBJECT

    static Finished controlCopy(const QString& folder, const QStringList& arguments)
    {
        return runToEnd("musterctl", QStringList{"--site", folder, "--json"} + arguments, RunningSite::passphrase);
    }

    void requireHarmless(const QString& folder)
    {
        const QJsonArray before = m_sites->valley.everything();
        const QJsonValue spk = PartneredSites::partnerOf(m_sites->valley)["spk_id"];
        QCOMPARE(controlCopy(folder, QStringList{"site", "address"} + claimedPortFlags()).status, 0);
        QCOMPARE(controlCopy(folder, {"site", "roll-kms", "--tls-authority"}).status, 0);
        ChildProcess daemon("musterd", {"--site", folder}, RunningSite::passphrase);
        QVERIFY(daemon.awaitMessage("Serving").contains("Serving"));

        QTRY_VERIFY_WITH_TIMEOUT(controlCopy(folder, {"partner", "list"}).out.contains("restored, moved or copied"),
                                 processPatienceMs);
        QCOMPARE(controlCopy(folder, {"group", "rotate", "Harbour"}).status, 0);
        QVERIFY_REFUSED(1, "restored, moved or copied",
                        runToEnd("musterctl",
                                 {"--site", folder, "regroup", "add", "Harbour", "--groups", "sip:police@example.net"},
                                 RunningSite::passphrase));
        QCOMPARE(m_sites->valley.everything(), before);
        QCOMPARE(PartneredSites::partnerOf(m_sites->valley)["spk_id"], spk);
        QVERIFY(m_sites->hearEachOther());
    }

private slots:
    void initTestCase()
    {
        RunningSite& county = m_sites.emplace().county;
        QVERIFY(m_sites->comeToOneKey());
        m_sites->valley.control({"partner", "share", "Police", "--with", "example.org"});
        county.control({"site", "backup", "--out", county.path("backup")});
        county.stopServing();
        QVERIFY(QDir().mkdir(county.path("plain")));
        for (const QFileInfo& file : QDir(county.folder()).entryInfoList(QDir::Files)) {
            QVERIFY(QFile::copy(file.filePath(), county.path("plain/" + file.fileName())));
        }
        county.serve();
        county.awaitRadios();
        county.controlAndWait({"regroup", "create", "Flood", "--groups", "Police", "sip:police@example.net"});
        QCOMPARE(m_sites->valley.control({"regroup", "list"}).toArray().size(), 2);
    }

    void cleanupTestCase() { m_sites.reset(); }

    void plainCopyOfTheFolderChangesNothingAtThePartner() { requireHarmless(m_sites->county.path("plain")); }

    void norDoesOneThatIsRestoredAndReleased()
    {
        const QString folder = m_sites->county.path("restored");
        QCOMPARE(controlCopy(folder, {"site", "restore", m_sites->county.path("backup")}).status, 0);
        QCOMPARE(controlCopy(folder, {"site", "release", "--radios", "keep"}).status, 0);
        requireHarmless(folder);
    }

    void siteThatIsRestoredAtItsAddressResumesByItself()
    {
        RunningSite& county = m_sites->county;
        const QJsonValue key = PartneredSites::keyAt(county);
        county.control({"site", "backup", "--out", county.path("backup")});
        county.stopServing();
        QVERIFY(QDir(county.folder()).removeRecursively());
        county.control({"site", "restore", county.path("backup")});
        county.control({"site", "release", "--radios", "keep"});
        county.serve();
        county.awaitRadios();

        QVERIFY(m_sites->comeToOneKey());
        QVERIFY(PartneredSites::keyAt(m_sites->valley) != key);
        QCOMPARE(PartneredSites::partnerOf(county)["link"], "up");
    }

private:
    std::optional<PartneredSites> m_sites;
};

MUSTER_TEST(SecondCopyTest)

} // namespace muster::tests

#include "second_copy_test.moc"
