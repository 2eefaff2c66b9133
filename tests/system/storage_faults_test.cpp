#include "platform/files.h"
#include "tests/support/runner.h"
#include "tests/system/running_site.h"

#include <QDir>
#include <QDirIterator>

#include <sys/resource.h>

namespace muster::tests {
namespace {

QByteArray contentOfFile(const QString& path)
{
    return QByteArrayView(platform::readFile(path, 1 << 26)).toByteArray();
}

void limitFileSize(const ChildProcess& process, rlim_t octets)
{
    const rlimit limit{octets, RLIM_INFINITY};
    QCOMPARE(::prlimit(static_cast<pid_t>(process.id()), RLIMIT_FSIZE, &limit, nullptr), 0);
}

QByteArrayList secretsOf(const QJsonValue& radio)
{
    QByteArrayList secrets;
    for (const auto& [list, field] : {std::pair{"group_keys", "key"},
                                      {"regroups", "seed"},
                                      {"regroups", "key"},
                                      {"key_sets", "ssk"},
                                      {"key_sets", "rsk"}}) {
        for (const QJsonArray entries = radio[list].toArray(); const QJsonValue entry : entries) {
            secrets.append(QByteArray::fromHex(entry[field].toString().toLatin1()));
        }
    }
    return secrets;
}

/// Raw, in hex, and in base64 wherever it may start within a group of three octets.
QByteArrayList formsOf(const QByteArray& secret)
{
    QByteArrayList forms{secret, secret.toHex(), secret.toHex().toUpper()};
    for (const int offset : {0, 1, 2}) {
        forms.append(secret.sliced(offset, 12).toBase64());
        forms.append(secret.sliced(offset, 12).toBase64(QByteArray::Base64UrlEncoding));
    }
    return forms;
}

} // namespace

class StorageFaultsTest : public QObject {
    Q_OBJECT

private slots:
    void diskThatTakesNoMoreRefusesTheChangeAndLosesNothing()
    {
        RunningSite site;
        site.serve();
        site.switchOn({"engine1"});
        const QJsonValue key = site.controlAndWait({"group", "status", "Fire North"})["key"];

        limitFileSize(site.daemon(), 1);
        QVERIFY_REFUSED(1, "free space", site.tryControl({"group", "rotate", "Fire North"}));
        QVERIFY_REFUSED(1, "free space", site.tryControl({"report", "keys"}));
        QCOMPARE(site.control({"group", "status", "Fire North"})["key"], key);

        limitFileSize(site.daemon(), RLIM_INFINITY);
        site.controlAndWait({"group", "rotate", "Fire North"});
        QCOMPARE(site.statesIn("group", "Fire North")["engine1"], "confirmed");
        QCOMPARE(site.control({"audit", "verify"})["intact"], true);
    }

    void idleSiteOnADiskThatTakesNoMoreSaysSoEverywhereUntilItCanSaveAgain()
    {
        RunningSite site;
        site.serve();
        const QJsonValue status = site.control({"site", "status"});
        QCOMPARE(status["problems"], QJsonArray());

        limitFileSize(site.daemon(), 1);
        QCOMPARE(fetched(status, "/health"), R"(503 {"status":"storage","problems":["storage"]})");
        QVERIFY(fetched(status, "/metrics").contains("\nmuster_problems{code=\"storage\",grave=\"true\"} 1\n"));
        QVERIFY(
            entryWith(site.control({"site", "status"})["problems"], "code", "storage")["detail"].toString().contains(
                "free space"));
        QVERIFY_PRINTS("GRAVE PROBLEM +storage: The site cannot save", site.tryControl({"site", "status"}));

        // Nothing here saves, so it is the site that tries again.
        limitFileSize(site.daemon(), RLIM_INFINITY);
        QTRY_COMPARE_WITH_TIMEOUT(site.control({"site", "status"})["problems"], QJsonArray(), processPatienceMs);
        QCOMPARE(fetched(status, "/health"), R"(200 {"status":"ok","problems":[]})");
        QVERIFY(fetched(status, "/metrics").contains("\nmuster_last_backup_timestamp_seconds 0\n"));
    }

    void readOnlyFolderIsNamedAndLeftAsItWas()
    {
        const RunningSite site;
        const QJsonArray before = site.everything();
        const auto permit = [&site](QFile::Permissions more) {
            for (const QFileInfo& file : QDir(site.folder()).entryInfoList(QDir::Files)) {
                QFile::setPermissions(file.filePath(), QFile::ReadOwner | more);
            }
            QFile::setPermissions(site.folder(), QFile::ReadOwner | QFile::ExeOwner | more);
        };

        permit({});
        const Finished refused = site.tryControl({"group", "rotate", "Police"});
        permit(QFile::WriteOwner);

        QVERIFY_REFUSED(1, "permission", refused);
        QCOMPARE(site.everything(), before);
    }

    void damagedDatabaseIsNamedAndLeftAsItWas_data()
    {
        QTest::addColumn<int>("from");
        QTest::newRow("its header") << 0;
        QTest::newRow("all but its first page") << 4096;
    }

    void damagedDatabaseIsNamedAndLeftAsItWas()
    {
        QFETCH(const int, from);
        const RunningSite site;
        const QString path = site.folder() + "/site.db";
        QByteArray damaged = contentOfFile(path);
        std::fill(damaged.begin() + from, from == 0 ? damaged.begin() + 100 : damaged.end(), 'x');
        writeTestFile(path, damaged);

        QVERIFY_REFUSED(1, "damaged", runToEnd("musterd", {"--site", site.folder()}, RunningSite::passphrase));
        QCOMPARE(contentOfFile(path), damaged);
    }

    void siteOfANewerVersionIsNamedAndLeftAsItWas()
    {
        const RunningSite site;
        const QString path = site.folder() + "/site.json";
        writeTestFile(path, contentOfFile(path).replace(R"("format": 1)", R"("format": 99)"));
        const QByteArray database = contentOfFile(site.folder() + "/site.db");

        QVERIFY_REFUSED(1, "newer Muster", site.tryControl({"group", "list"}));
        QCOMPARE(contentOfFile(site.folder() + "/site.db"), database);
    }

    void afterAnIncidentNoKeyOfAnyRadioIsInTheSitesFilesLogsExportsOrReplies()
    {
        RunningSite site;
        const QStringList users{"engine1", "engine2", "medic4"};
        site.serve();
        site.switchOn(users);
        QByteArrayList secrets;
        QByteArray searched;
        const auto play = [&](const QStringList& command) {
            const Finished run = site.tryControl(QStringList("--json") + command);
            QVERIFY2(run.status == 0, qPrintable(run.err));
            searched += (run.out + run.err).toUtf8();
        };
        for (const QStringList& step :
             {QStringList{"regroup", "create", "Harbour", "--users", "engine1", "engine2", "medic4"},
              {"group", "rotate", "Fire North"},
              {"user", "lock-out", "engine2"},
              {"group", "revoke", "EMS Central"}}) {
            play(step + QStringList{"--wait", "120"});
            for (const QString& user : users) {
                secrets += secretsOf(site.radio(user));
            }
        }
        for (const QStringList& command :
             {QStringList{"group", "export-keys", "Fire North", "--out", site.folder() + "/keys"},
              {"site", "backup", "--out", site.folder() + "/backup"},
              {"audit", "list"},
              {"key", "list", "Harbour"},
              {"regroup", "status", "Harbour"},
              {"user", "exposure", "engine1"},
              {"group", "list"}}) {
            play(command);
        }
        for (QDirIterator files(site.folder(), QDir::Files | QDir::Hidden, QDirIterator::Subdirectories);
             files.hasNext();) {
            searched += contentOfFile(files.next());
        }
        searched += site.stopServing().err.toUtf8();

        QVERIFY(secrets.size() > 40);
        QVERIFY(site.radioFilesContain("engine1", secretsOf(site.radio("engine1")).first().toHex()));
        for (const QByteArray& secret : std::as_const(secrets)) {
            QVERIFY(secret.size() >= 16);
            QVERIFY(std::ranges::none_of(formsOf(secret),
                                         [&searched](const QByteArray& form) { return searched.contains(form); }));
        }
    }
};

MUSTER_TEST(StorageFaultsTest)

} // namespace muster::tests

#include "storage_faults_test.moc"
