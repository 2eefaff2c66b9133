#include "platform/files.h"
#include "tests/support/runner.h"
#include "tests/system/running_site.h"

#include <QDirIterator>

#include <sys/stat.h>
#include <unistd.h>

namespace muster::tests {

/// Commands that root runs in the folder of the service's account.
class RunAsRootTest : public QObject {
    Q_OBJECT

private slots:
    void init()
    {
        if (::geteuid() != 0) {
            QSKIP("Only root can make files for another account.");
        }
        m_root.emplace();
        platform::makePrivateFolder(path({}));
        if (::chown(qPrintable(path({})), service, service) != 0) {
            QSKIP("This root may not give files away.");
        }
    }

    void everythingThatTheProgramsMakeIsTheServices()
    {
        control(QStringList{"site", "init", "--domain", "example.org"} + claimedPortFlags());
        QFile::remove(path("site/lock"));
        control({"user", "add", "engine1"});
        control({"group", "everyone"});
        control({"user", "enrol", "--all", "--out", path("fleet/radios")});
        control({"site", "backup", "--out", path("backup")});
        ChildProcess daemon("musterd", {"--site", path("site")}, RunningSite::passphrase, asRoot);
        QVERIFY(daemon.awaitMessage("Serving").contains("Serving"));
        ChildProcess radio("muster-radio", {"run", path("fleet/radios")}, {}, asRoot);
        for (const char* file : {"site/lock", "site/site.db-wal", "site/site.db-shm", "site/journal-position",
                                 "fleet/radios/.radios.lock", "fleet/radios/engine1.radio.state"}) {
            QTRY_VERIFY2_WITH_TIMEOUT(QFileInfo::exists(path(file)), file, processPatienceMs);
        }
        radio.stop();

        QTRY_COMPARE(notTheServices(), QStringList());
    }

    void nothingIsGivenAwayThroughALink()
    {
        const QString own = writeTestFile(m_root->filePath("own"), "root's");
        QVERIFY(QFile::link(own, path("soft")) && QFile::link(own, path("file.muster-partial")));
        QCOMPARE(::link(qPrintable(own), qPrintable(path("hard"))), 0);
        QVERIFY(QFile::link(m_root->path(), path("up")));

        QVERIFY_FAILS(File, platform::FileLock::tryToTake(path("soft")));
        QVERIFY(platform::FileLock::tryToTake(path("hard")));
        QVERIFY(!platform::createPrivateFile(path("soft"), {}));
        platform::replacePrivateFile(path("file"), {});
        platform::replacePrivateFile(path("up/beside"), {});
        QVERIFY_FAILS(File, platform::handOverNewFolder(path("up")));

        QCOMPARE(QFileInfo(path("file")).ownerId(), service);
        for (const QString& kept : {own, m_root->filePath("beside"), m_root->path()}) {
            QCOMPARE(QFileInfo(kept).ownerId(), 0U);
        }
        QCOMPARE(QFileInfo(own).size(), 6);
    }

    void onlyAnEmptyFolderIsHandedOver()
    {
        QVERIFY(QDir(path({})).mkdir("empty") && QDir(path({})).mkpath("full/inner"));

        platform::handOverNewFolder(path("empty"));
        platform::handOverNewFolder(path("full"));

        QCOMPARE(QFileInfo(path("empty")).ownerId(), service);
        QCOMPARE(QFileInfo(path("full")).ownerId(), 0U);
    }

    void aFolderForAnybodyGivesItsOwnerNothing()
    {
        for (const mode_t mode : {01770U, 0777U}) {
            QCOMPARE(::chmod(qPrintable(path({})), mode), 0);
            platform::replacePrivateFile(path("keys"), {});
            QCOMPARE(QFileInfo(path("keys")).ownerId(), 0U);
        }
    }

private:
    static constexpr uint service = 65534;
    static constexpr Caps asRoot{.keepsRightsOfRoot = true};

    QString path(const QString& name) const { return m_root->filePath("service/" + name); }

    void control(const QStringList& arguments) const
    {
        const QStringList all = QStringList{"--site", path("site")} + arguments;
        QVERIFY_PRINTS(".", ChildProcess("musterctl", all, RunningSite::passphrase, asRoot).finish());
    }

    QStringList notTheServices() const
    {
        QStringList found;
        QDirIterator entries(path({}), QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot,
                             QDirIterator::Subdirectories);
        while (entries.hasNext()) {
            if (const QFileInfo entry = entries.nextFileInfo(); entry.ownerId() != service) {
                found.append(entry.filePath());
            }
        }
        return found;
    }

    std::optional<QTemporaryDir> m_root;
};

MUSTER_TEST(RunAsRootTest)

} // namespace muster::tests

#include "run_as_root_test.moc"
