#pragma once

#include "api/requests/operator_requests.h"
#include "platform/files.h"
#include "site/site_backups.h"
#include "tests/site/test_site.h"
#include "tests/support/test_postgres.h"

#include <QDirIterator>
#include <QJsonDocument>
#include <QTest>

namespace muster::tests {

/// Where `now` differs from `then`, other than by further fields. Empty if nowhere.
inline QString differenceFrom(const QJsonValue& then, const QJsonValue& now, const QString& path = {})
{
    QString found;
    if (then.isObject()) {
        for (const QString& field : then.toObject().keys()) {
            found += differenceFrom(then[field], now[field], path + u'.' + field);
        }
    } else if (then.isArray() && then.toArray().size() == now.toArray().size()) {
        for (qsizetype place = 0; place < then.toArray().size(); ++place) {
            found += differenceFrom(then[place], now[place], path + QString("[%1]").arg(place));
        }
    } else if (then != now) {
        found = path + u' ';
    }
    return found;
}

/// A copy of what a release stored, with the clock at the moment when it did.
struct StoredSite {
    StoredSite(const char* release = "first-release", const char* itsPassphrase = "low tide at noon",
               const char* time = "2026-12-21T13:55:01Z")
        : passphrase(asBytes(itsPassphrase)), clock(parseIsoTime(time))
    {
        const QString storedFolder = MUSTER_PROMISES_DIR "/" + QString(release);
        for (QDirIterator files(storedFolder, QDir::Files, QDirIterator::Subdirectories); files.hasNext();) {
            const QString path = copy.filePath(QDir(storedFolder).relativeFilePath(files.next()));
            platform::makePrivateFolder(QFileInfo(path).path());
            platform::replacePrivateFile(path, platform::readFile(files.filePath(), 1 << 20));
        }
    }

    std::unique_ptr<api::Client> open()
    {
        return site::reachSite(copy.filePath("site"), passphrase, "tester", {clock, random});
    }

    /// The rows of a test that runs on either database.
    static void addDatabaseRows()
    {
        QTest::addColumn<bool>("isMoved");
        QTest::newRow("on SQLite") << false;
        QTest::newRow("moved to PostgreSQL") << true;
    }

    /// Opens it as the running one of those rows asks.
    std::unique_ptr<api::Client> openOnDatabaseOfRow()
    {
        QFETCH(const bool, isMoved);
        if (isMoved) {
            site::moveSite(copy.filePath("site"), postgres.emplace().makeDatabase(), passphrase, {clock, random});
        }
        return open();
    }

    site::Restoration restoreBackup()
    {
        return site::restoreSite(copy.filePath("site.muster-backup"), copy.filePath("restored"), passphrase,
                                 {clock, random});
    }

    /// What the site answers now to the requests whose answers every release has stored.
    QJsonObject answersOf(api::Client& site) const
    {
        const qsizetype auditRows = answers()["audit.list"].toArray().size();
        return {{"user.list", api::toJson(api::call(site, api::UserList{}))},
                {"group.list", api::toJson(api::call(site, api::GroupList{}))},
                {"regroup.status", api::toJson(api::call(site, api::RegroupStatusRequest{"Harbour"}))},
                {"audit.list", api::toJson(api::call(site, api::AuditList{.before = auditRows + 1}))},
                {"operator.list", api::toJson(api::call(site, api::OperatorList{}))}};
    }

    /// What the release answered, by route.
    QJsonValue answers() const
    {
        const Bytes json = platform::readFile(copy.filePath("answers.json"), 1 << 20);
        return QJsonDocument::fromJson(QByteArrayView(json).toByteArray()).object();
    }

    std::optional<TestPostgres> postgres;
    QTemporaryDir copy;
    crypto::SecretBytes passphrase;
    TestClock clock;
    SeededRandom random;
};

} // namespace muster::tests
