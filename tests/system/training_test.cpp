#include "api/client/blocking.h"
#include "api/requests/group_requests.h"
#include "api/requests/site_requests.h"
#include "app/training/training_site.h"
#include "tests/support/runner.h"
#include "tests/support/seeded_random.h"
#include "tests/system/child_process.h"

#include <QDir>
#include <QRegularExpression>
#include <QTemporaryDir>
#include <QUrl>

namespace muster::tests {

class TrainingTest : public QObject {
    Q_OBJECT

private slots:
    void theDrillPlaysToItsEnd()
    {
        const Finished drill = runToEnd("musterctl", {"drill"});

        QVERIFY2(drill.status == 0, qPrintable(drill.err));
        QVERIFY(drill.out.contains("96 of 100 radios are on line"));
        QCOMPARE(drill.out.count(QRegularExpression(R"(^\d+\. )", QRegularExpression::MultilineOption)), 13);
        QVERIFY_PRINTS("44 passed, 0 failed, 1 unchecked", drill);
        QVERIFY_PRINTS(R"((?s)Harbour Fire [^\n]* opens it.*Lock out.*Harbour Fire [^\n]* cannot open it)", drill);
    }

    void aTrainingSiteIsKeptUnlessItIsHalfMadeOrItsPortIsTaken()
    {
        const QTemporaryDir root;
        const QString folder = root.filePath("training");
        const Opened first = open(folder);
        QCOMPARE(open(folder).keyId, first.keyId);

        QVERIFY(QFile::remove(folder + "/complete"));
        const Opened second = open(folder);
        QVERIFY(second.keyId != first.keyId);

        const crypto::SecretBytes passphrase(asBytes("correct horse battery"));
        site::createSite(root.filePath("other"), {.domain = "example.net", .sipPort = 0, .httpsPort = second.port},
                         passphrase, {m_clock, m_random});
        const site::HostedSite other(root.filePath("other"), passphrase, site::Serve::Yes, {m_clock, m_random});
        const Opened third = open(folder);
        QVERIFY(third.port != second.port);
        QCOMPARE(third.radios, 100);
    }

    void aTrainingSiteThatIsOpenIsNotOpenedAgain()
    {
        const QTemporaryDir folder;
        const app::TrainingSite training(folder.path(), {m_clock, m_random});

        QVERIFY_FAILS(SiteInUse, open(folder.path()));
        QVERIFY(api::call(*training.connect("test"), api::SiteStatus{}).training);
    }

    void aFolderWithAnythingElseInItIsNeverTouched()
    {
        const QTemporaryDir folder;
        QVERIFY(QDir(folder.path()).mkdir("site"));
        const QString precious = writeTestFile(folder.filePath("site/notes.txt"), "keep");

        QVERIFY_FAILS(AlreadyExists, open(folder.path()));
        QVERIFY(QFile::exists(precious));
        QCOMPARE(QDir(folder.path()).entryList(QDir::AllEntries | QDir::NoDotAndDotDot), QStringList("site"));
    }

private:
    struct Opened {
        QString keyId;
        quint16 port = 0;
        int radios = 0;
    };

    Opened open(const QString& folder)
    {
        const app::TrainingSite training(folder, {m_clock, m_random});
        const auto client = training.connect("test");
        const api::SiteStatusView status = api::call(*client, api::SiteStatus{});
        return {api::call(*client, api::GroupStatusRequest{"Mutual Aid 1"}).key.value().id,
                static_cast<quint16>(QUrl(status.url).port()), status.radiosEnrolled};
    }

    SystemClock m_clock;
    SeededRandom m_random;
};

MUSTER_TEST(TrainingTest)

} // namespace muster::tests

#include "training_test.moc"
