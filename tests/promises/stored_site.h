#pragma once

#include "platform/files.h"
#include "tests/site/test_site.h"

#include <QDirIterator>
#include <QJsonDocument>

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

    /// What the release answered, by route.
    QJsonValue answers() const
    {
        const Bytes json = platform::readFile(copy.filePath("answers.json"), 1 << 20);
        return QJsonDocument::fromJson(QByteArrayView(json).toByteArray()).object();
    }

    QTemporaryDir copy;
    crypto::SecretBytes passphrase;
    TestClock clock;
    SeededRandom random;
};

} // namespace muster::tests
