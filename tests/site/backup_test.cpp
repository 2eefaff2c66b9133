#include "api/client/backup_target.h"
#include "api/requests/emergency_requests.h"
#include "api/requests/key_requests.h"
#include "crypto/hash.h"
#include "platform/files.h"
#include "site/site_backups.h"
#include "store/record_tables.h"
#include "tests/site/test_site.h"
#include "tests/support/runner.h"

#include <QDir>

namespace muster::tests {

class BackupTest : public QObject {
    Q_OBJECT

    static void waitUntilRefused(TestSite& site, const QString& user, const QString& words)
    {
        waitUntil(user + " is refused with " + words, [&] {
            return std::ranges::any_of(site.fleet().status(), [&](const radio::RadioStatus& radio) {
                return radio.user == TestSite::userId(user) && radio.failure &&
                       QString(radio.failure->what()).contains(words);
            });
        });
    }

    /// Returns the ticket.
    static QString madeBackup(TestSite& site)
    {
        QString ticket = site.ask(api::SiteBackupBegin{}).ticket;
        waitUntil("the backup is made", [&] { return site.ask(api::SiteBackupPart{ticket}).report.has_value(); });
        return ticket;
    }

private slots:
    void restoredSiteServesTheSameRadiosButNotOneLockedOutInBetween()
    {
        TestSite site({"engine1", "medic4", "patrol9"});
        site.order(api::GroupCheck{TestSite::everyone});
        const QString backup = site.backUp();
        const Instant taken = std::chrono::floor<std::chrono::seconds>(site.clock().now());
        const QString keyInBackup = site.keyOf(TestSite::everyone);
        site.pass(std::chrono::minutes(5));
        site.fleet().switchOff(TestSite::userId("patrol9"));
        site.order(api::UserLockOut{"patrol9"});
        const QString keyInBetween = site.keyOf(TestSite::everyone);

        site.loseAndRestore(backup);
        site.fleet().switchOn(TestSite::userId("patrol9"));
        waitUntilRefused(site, "patrol9", "temporarily_unavailable");
        waitUntilRefused(site, "engine1", "temporarily_unavailable");
        QCOMPARE(site.ask(api::SiteStatus{}).restoredFrom, taken);
        QCOMPARE(site.ask(api::SiteStatus{}).radiosOnline, 0);
        QCOMPARE(site.stateOf("engine1", TestSite::everyone), "pending: unknown until the site is released");
        QCOMPARE(site.status(TestSite::everyone).check->passed, 0);
        QCOMPARE(site.ask(api::KeyShow{keyInBackup}).radios[HoldingState::Confirmed], 0);
        QVERIFY_FAILS(OnHold, site.ask(api::GroupExportKeys{TestSite::everyone}));

        site.ask(api::UserLockOut{"patrol9"});
        const QString keyOnHold = site.keyOf(TestSite::everyone);
        site.ask(api::SiteRelease{api::AfterRestore::KeepRadios});
        waitUntilRefused(site, "patrol9", "no longer accepts");
        site.switchOff("patrol9");

        const QString key = site.keyOf(TestSite::everyone);
        QVERIFY(!QStringList({keyInBackup, keyInBetween, keyOnHold, "none"}).contains(key));
        for (const char* user : {"engine1", "medic4"}) {
            QCOMPARE(site.stateOf(user, TestSite::everyone), "confirmed");
            QCOMPARE(site.keyHeldBy(user, TestSite::everyone), key);
        }
        QCOMPARE(site.keyHeldBy("patrol9", TestSite::everyone), keyInBackup);
        QCOMPARE(site.audited("site."), QStringList({"site.init", "site.restore", "site.release"}));
        QVERIFY(site.ask(api::AuditVerify{}).intact);
    }

    void radiosLeaveWhatWasMadeAfterTheBackup()
    {
        TestSite site({"engine1", "medic4"});
        site.order(api::RegroupCreate{.name = "Before", .users = {"engine1", "medic4"}});
        site.order(api::RegroupCreate{.name = "Rejoined", .users = {"engine1", "medic4"}});
        site.order(api::RegroupRemove{.regroup = "Rejoined", .users = {"engine1"}});
        const QString seedInBackup = site.keyOf("Before");
        const QString backup = site.backUp();
        site.order(api::RegroupCreate{.name = "After", .users = {"engine1", "medic4"}});
        site.order(api::RegroupAdd{.regroup = "Rejoined", .users = {"engine1"}});
        const GroupId after = site.status("After").id;
        site.order(api::GroupRotate{TestSite::everyone, site.clock().now() + std::chrono::hours(1)});

        site.loseAndRestore(backup);
        const api::Report report = site.order(api::SiteRelease{api::AfterRestore::KeepRadios});
        site.pass(std::chrono::hours(2));

        QVERIFY(report.warnings.join(u' ').contains("start again: Before and Rejoined."));
        QVERIFY(site.radio("engine1").regroup(after) == nullptr);
        QVERIFY(site.radio("engine1").regroup(site.status("Rejoined").id) == nullptr);
        QVERIFY(site.keyOf("Before") != seedInBackup);
        QCOMPARE(site.keyHeldBy("engine1", "Before"), site.keyOf("Before"));
        QCOMPARE(site.keyHeldBy("engine1", TestSite::everyone), site.keyOf(TestSite::everyone));
    }

    void enrollingAnewServesNoRadioOfTheBackup()
    {
        TestSite site({"engine1"});
        site.loseAndRestore(site.backUp());

        site.ask(api::SiteRelease{api::AfterRestore::EnrolAnew});

        waitUntilRefused(site, "engine1", "no longer accepts");
        QCOMPARE(site.stateOf("engine1", TestSite::everyone), "pending: no radio enrolled");
    }

    void holdOutlastsRestartsOtherSettingsAndFurtherBackups()
    {
        TestSite site({});
        const Instant taken = std::chrono::floor<std::chrono::seconds>(site.clock().now());
        QVERIFY_FAILS(Conflict, site.ask(api::SiteRelease{api::AfterRestore::KeepRadios}));
        site.loseAndRestore(site.backUp());
        site.clock().advance(std::chrono::days(1));

        site.ask(api::SitePolicy{EmergencyPolicy::Clear});
        site.preview(api::SiteRelease{api::AfterRestore::KeepRadios});
        QVERIFY_FAILS(WrongCall, site.ask(api::SiteRelease{}));
        site.stop();
        site.start();
        QCOMPARE(site.ask(api::SiteStatus{}).restoredFrom, taken);

        site.loseAndRestore(site.backUp());
        QCOMPARE(site.ask(api::SiteStatus{}).restoredFrom, taken);
    }

    void backupShowsNothingAndOverwritesNothing()
    {
        TestSite site({"engine1"});
        const QString backup = site.backUp();
        const Bytes content = platform::readFile(backup, 1 << 20);

        // The head names the domain, and nothing else does.
        QCOMPARE(QByteArrayView(content).count("example.org"), 1);
        QVERIFY(!QByteArrayView(content).contains("engine1"));
        QCOMPARE(QDir(site.folder()).entryList(QDir::Dirs | QDir::NoDotAndDotDot), QStringList());
        QCOMPARE(site.audited("site.backup").size(), 1);
        QVERIFY_FAILS(AlreadyExists, api::requireRoomForBackup(site.folder() + "/site.db"));
        QVERIFY_FAILS(AlreadyExists,
                      site::restoreSite(backup, site.folder(), TestSite::passphrase(), {site.clock(), site.random()}));
        QCOMPARE(site.stateOf("engine1", TestSite::everyone), "confirmed");
    }

    void onlyABackupThatWasDeliveredCountsAsTheLast()
    {
        TestSite site({});
        const auto lastBackup = [&site] {
            SiteState state;
            store::Database database(site.folder() + "/site.db", store::Database::Mode::Open);
            store::loadRecords(database, state);
            return state.policy().lastBackup;
        };
        site.ask(api::SiteBackupEnd{madeBackup(site), false});
        QVERIFY(!lastBackup());

        site.backUp();
        QCOMPARE(lastBackup(), site.clock().now());

        site.clock().advance(std::chrono::hours(1));
        const api::BackupReport whole = site.ask(api::SiteBackup{});
        QCOMPARE(lastBackup(), site.clock().now());
        platform::replacePrivateFile(site.folder() + ".whole", whole.files.at(0).reveal());
        site.loseAndRestore(site.folder() + ".whole");
    }

    void backupWhoseCallerHasGoneIsRemoved()
    {
        TestSite site({});
        const auto scratch = [&site] { return QDir(site.folder()).entryList(QDir::Dirs | QDir::NoDotAndDotDot); };
        const QString ticket = madeBackup(site);
        QVERIFY_FAILS(InvalidValue, site.ask(api::SiteBackupPart{ticket, -1}));
        madeBackup(site);
        madeBackup(site);
        QCOMPARE(scratch().size(), 3);
        QVERIFY_FAILS(Throttled, site.ask(api::SiteBackupBegin{}));

        site.clock().advance(std::chrono::minutes(3));

        waitUntil("the scratch folders are gone", [&] { return scratch().isEmpty(); });
        QVERIFY_FAILS(NotFound, site.ask(api::SiteBackupPart{ticket}));
    }

    void targetKeepsItsOldBackupUntilTheNewOneIsWhole()
    {
        TestSite site({});
        const QString path = site.backUp();
        const Bytes old = platform::readFile(path, 1 << 20);
        {
            api::BackupTarget target(path, old);
            target.append(ByteView(old).first(old.size() - 1));
            QVERIFY_FAILS(File, target.finish());
        }
        QVERIFY(!QFile::exists(path + ".muster-partial"));

        api::BackupTarget overtaken(path, old);
        overtaken.append(old);
        const api::BackupTarget later(path, old);
        QVERIFY_FAILS(File, overtaken.finish());
        QCOMPARE(platform::readFile(path, 1 << 20), old);
    }

    void badBackupIsRefusedForItsOwnReasonAndLeavesNoTrace()
    {
        TestSite site({});
        const QString path = site.backUp();
        const Bytes good = platform::readFile(path, 1 << 20);
        const auto refusalOf = [&](const Bytes& content,
                                   const crypto::SecretBytes& passphrase = TestSite::passphrase()) {
            platform::replacePrivateFile(path, content);
            const auto restored = attempt(
                [&] { return site::restoreSite(path, path + ".site", passphrase, {site.clock(), site.random()}); });
            return restored.ok() || QFile::exists(path + ".site") ? "a folder" : restored.error().cause();
        };
        const auto changed = [&](std::size_t place, bool mendChecksum) {
            Bytes content = good;
            content.at(place) ^= 2;
            if (mendChecksum) {
                content.resize(content.size() - 32);
                append(content, crypto::sha256(content));
            }
            return content;
        };
        const std::string damaged = "The backup is damaged or cut short.";

        QCOMPARE(refusalOf(good, crypto::SecretBytes(asBytes("wrong"))),
                 "That is the wrong passphrase for this backup.");
        QCOMPARE(refusalOf({}), "That file is not a Muster backup.");
        QCOMPARE(refusalOf({good.begin(), good.begin() + 20}), damaged);
        QCOMPARE(refusalOf({good.begin(), good.end() - 1}), damaged);
        QCOMPARE(refusalOf(changed(40, false)), damaged);
        QCOMPARE(refusalOf(changed(good.size() / 2, true)), damaged);
        QCOMPARE(refusalOf(changed(14, true)), "The backup was made by a newer Muster.");
        QCOMPARE(refusalOf(good), "a folder");
    }
};

MUSTER_TEST(BackupTest)

} // namespace muster::tests

#include "backup_test.moc"
