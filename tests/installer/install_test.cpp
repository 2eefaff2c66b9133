#include "tests/support/runner.h"

#include <QDir>
#include <QProcess>
#include <QSettings>
#include <QTemporaryDir>

namespace muster::tests {

class InstallTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase()
    {
        QVERIFY(outputOf(MUSTER_CMAKE, {"--install", MUSTER_BUILD_DIR, "--prefix", installed({})}).contains("musterd"));
    }

    void eachProgramRunsAndHasASoundManualPage_data()
    {
        QTest::addColumn<QString>("mentioned");
        QTest::newRow("muster") << "--training";
        QTest::newRow("musterd") << "--passphrase-file FILE";
        QTest::newRow("musterctl") << "musterctl group rotate GROUP";
        QTest::newRow("muster-radio") << "muster-radio run PATH...";
    }

    void eachProgramRunsAndHasASoundManualPage()
    {
        QFETCH(QString, mentioned);
        const QString program = QTest::currentDataTag();
        const QString page = installed("share/man/man1/" + program + ".1");

        QVERIFY(outputOf(installed("bin/" + program), {"--version"}).startsWith(program + u' '));
        QCOMPARE(outputOf("groff", {"-man", "-Tutf8", "-ww", "-z", page}), "");
        QVERIFY(outputOf("groff", {"-man", "-Tascii", "-P-cbou", page}).contains(mentioned));
    }

    void musterctlFindsTheProgramThatMakesPdfs()
    {
        qputenv("MUSTER_PASSPHRASE", "correct horse battery");
        outputOf(installed("bin/musterctl"), {"--site", "county", "site", "init", "--domain", "example.org",
                                              "--sip-port", "0", "--https-port", "0"});
        outputOf(installed("bin/musterctl"), {"--site", "county", "report", "audit", "--out", "audit.pdf"});

        QFile report(m_root.filePath("audit.pdf"));
        QVERIFY(report.open(QIODevice::ReadOnly));
        QCOMPARE(report.read(5), "%PDF-");
    }

    void bashCompletesCommandsValuesAndFolders()
    {
        QCOMPARE(completedInBash("musterctl --site county group rot"), "rotate");
        QCOMPARE(completedInBash("musterctl site policy --emergency c"), "clear");
        QCOMPARE(completedInBash("musterd --site sh"), "share");
    }

    void theDesktopEntryIsValidAndItsIconIsThere()
    {
        const QString path = installed("share/applications/org.example.Muster.desktop");
        const QString icon = QSettings(path, QSettings::IniFormat).value("Desktop Entry/Icon").toString();

        QCOMPARE(outputOf("desktop-file-validate", {path}), "");
        QVERIFY(QFile::exists(installed("share/icons/hicolor/scalable/apps/" + icon + ".svg")));
        QVERIFY(QFile::exists(installed("share/metainfo/org.example.Muster.metainfo.xml")));
        QVERIFY(QFile::exists(installed("share/doc/muster/docs/install.md")));
    }

    void theServiceStartsTheProgramOfThisPrefix()
    {
        QFile unit(installed("lib/systemd/system/musterd.service"));

        QVERIFY(unit.open(QIODevice::ReadOnly));
        QVERIFY(QString(unit.readAll()).contains("\nExecStart=\"" + installed("bin/musterd") + "\" "));
    }

    // No systemd runs here, so the test does its part: it fills in the unit's command line and starts it.
    void theNightlyBackupWritesTheFileOfTheWeekday()
    {
        qputenv("MUSTER_PASSPHRASE", "correct horse battery");
        outputOf(installed("bin/musterctl"), {"--site", "nightly", "site", "init", "--domain", "example.org",
                                              "--sip-port", "0", "--https-port", "0"});
        QFile unit(installed("lib/systemd/system/muster-backup.service"));
        QVERIFY(unit.open(QIODevice::ReadOnly));
        const QString text = QString(unit.readAll()).remove("\\\n");
        QString command = text.section("\nExecStart=", 1).section(u'\n', 0, 0);
        command.replace("$$", "$").replace("%%", "%").replace("%d", ".").replace("/var/lib/muster/site", "nightly");

        outputOf("sh", {"-c", "echo \"$MUSTER_PASSPHRASE\" > passphrase; unset MUSTER_PASSPHRASE; "
                              "LC_ALL=C.UTF-8 BACKUP_FOLDER=. " +
                                  command});

        QCOMPARE(QDir(m_root.path()).entryList({"[MTWFS]??.muster-backup"}).size(), 1);
        QVERIFY(text.contains("\nProtectSystem=strict\n"));
        QVERIFY(QFile::exists(installed("lib/systemd/system/muster-backup.timer")));
    }

    void theConsoleKeepsItsFilesWhereXdgSays_data()
    {
        QTest::addColumn<bool>("isSet");
        QTest::addColumn<QString>("data");
        QTest::addColumn<QString>("config");
        QTest::newRow("set") << true << "data" << "config";
        QTest::newRow("not set") << false << ".local/share" << ".config";
    }

    void theConsoleKeepsItsFilesWhereXdgSays()
    {
        QFETCH(bool, isSet);
        QFETCH(QString, data);
        QFETCH(QString, config);
        const QTemporaryDir home;
        QProcessEnvironment environment;
        environment.insert("HOME", home.path());
        environment.insert("QT_QPA_PLATFORM", "offscreen");
        environment.insert("XDG_CACHE_HOME", m_root.filePath("cache"));
        if (isSet) {
            environment.insert("XDG_DATA_HOME", home.filePath(data));
            environment.insert("XDG_CONFIG_HOME", home.filePath(config));
        }

        QProcess console;
        console.setProcessEnvironment(environment);
        console.start(installed("bin/muster"), {"--training"});
        QTRY_VERIFY_WITH_TIMEOUT(QFile::exists(home.filePath(data + "/muster/training/complete")), patienceMs);
        console.terminate();
        QVERIFY(console.waitForFinished(patienceMs));

        QVERIFY(QFile::exists(home.filePath(config + "/muster/console.ini")));
        QCOMPARE(QDir(home.path()).entryList(QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot),
                 QStringList({config, data.section(u'/', 0, 0)}));
    }

private:
    static constexpr int patienceMs = 120'000;

    QString installed(const QString& path) const { return m_root.filePath("any prefix/" + path); }

    /// Both channels, or a complaint if the program fails.
    QString outputOf(const QString& program, const QStringList& arguments) const
    {
        QProcess process;
        process.setProcessChannelMode(QProcess::MergedChannels);
        process.setWorkingDirectory(m_root.path());
        process.start(program, arguments);
        const bool succeeded = process.waitForFinished(patienceMs) && process.exitStatus() == QProcess::NormalExit &&
                               process.exitCode() == 0;
        if (!succeeded) {
            qWarning().noquote() << program << process.readAll();
            return "It failed.";
        }
        return QString::fromUtf8(process.readAll()).trimmed();
    }

    QString completedInBash(const QString& line) const
    {
        const char* script = R"sh(
            cd "$1" && PATH=$PWD/bin:$PATH
            COMP_LINE=$2 COMP_POINT=${#2} COMP_WORDS=($2)
            COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
            source /usr/share/bash-completion/bash_completion
            source "share/bash-completion/completions/${COMP_WORDS[0]}"
            _muster "${COMP_WORDS[0]}" 2>/dev/null
            echo "${COMPREPLY[@]}")sh";
        return outputOf("bash", {"-c", script, "bash", installed({}), line});
    }

    QTemporaryDir m_root;
};

MUSTER_TEST(InstallTest)

} // namespace muster::tests

#include "install_test.moc"
