#include "store/unlocking.h"

#include "base/attempt.h"
#include "crypto/pkcs11_token.h"
#include "model/text.h"
#include "platform/files.h"
#include "platform/process.h"

#include <QDateTime>
#include <QDir>

namespace muster::store {
namespace {

constexpr const char* refusedPrefix = "wrong-passphrase-";
constexpr int mostRefusalsKept = 1000;

void noteRefusedUnlock(const SitePaths& paths)
{
    const std::string account = platform::accountName().toStdString();
    for (int number = 1; number <= mostRefusalsKept; ++number) {
        if (platform::createPrivateFile(paths.folder + u'/' + refusedPrefix + QString::number(number),
                                        asBytes(account))) {
            return;
        }
    }
}

UnlockedKey unlockByToken(const SitePaths& paths, const SiteFile& file)
{
    // The URI can name a module, which would run with this process's rights.
    if (!platform::isOwnFile(paths.siteFile)) {
        fail(ErrorCode::Forbidden, "Only the account that owns the site's folder may use its token.",
             "Run this as that account, or give the passphrase.");
    }
    const auto token = crypto::TokenKey::open(file.tokenUri.toStdString(), crypto::TokenKey::IfMissing::Fail);
    const std::optional<SiteKey> key = SiteKey::unbox(file.key, *token.key);
    if (!key) {
        fail(ErrorCode::NoKey, "The token does not open this site.",
             "Give the passphrase, and run `musterctl site token` again.");
    }
    const auto later = attempt([&] {
        Database database(file.databaseIn(paths), Database::Mode::Open);
        return laterKeyIn(database, *key, *token.key);
    });
    return later.ok() && later.value() ? *later.value() : UnlockedKey{*key, file.key};
}

// The database takes a new passphrase first. `site.json` is behind after a kill, or on a node that was stopped.
UnlockedKey unlockByPassphrase(const SitePaths& paths, const SiteFile& file, const crypto::SecretBytes& passphrase)
{
    const auto own = attempt([&] { return UnlockedKey{SiteKey::unwrap(file.key, passphrase), file.key}; });
    if (own.ok() || own.error().code() != ErrorCode::WrongPassphrase) {
        return own.value();
    }
    const auto shared = attempt([&] {
        Database database(file.databaseIn(paths), Database::Mode::Open);
        const WrappedSiteKey wrapped = loadSharedSiteFile(database).key;
        return wrapped.sealed == file.key.sealed ? own.value()
                                                 : UnlockedKey{SiteKey::unwrap(wrapped, passphrase), wrapped};
    });
    if (!shared.ok()) {
        attempt([&paths] { noteRefusedUnlock(paths); });
    }
    return shared.ok() ? shared.value() : own.value();
}

} // namespace

UnlockedKey unlockSite(const SitePaths& paths, const crypto::SecretBytes& passphrase)
{
    const SiteFile file = readSiteFile(paths);
    return passphrase.empty() && !file.tokenUri.isEmpty() ? unlockByToken(paths, file)
                                                          : unlockByPassphrase(paths, file, passphrase);
}

void checkPassphrase(const SitePaths& paths, const crypto::SecretBytes& passphrase)
{
    const WrappedSiteKey wrapped = readSiteFile(paths).key;
    if (const auto key = attempt([&] { return SiteKey::unwrap(wrapped, passphrase); }); !key.ok()) {
        attempt([&paths] { noteRefusedUnlock(paths); });
        key.value();
    }
}

std::optional<UnlockedKey> laterKeyIn(Database& database, const SiteKey& present, const crypto::BoxKey& own)
{
    const WrappedSiteKey wrapped = loadSharedSiteFile(database).key;
    const std::optional<SiteKey> key = SiteKey::unbox(wrapped, own);
    const bool isLater = key && key->predecessors() > present.predecessors() && key->descendsFrom(present);
    return isLater ? std::optional(UnlockedKey{*key, wrapped}) : std::nullopt;
}

std::vector<RefusedUnlock> refusedUnlocksIn(const SitePaths& paths)
{
    constexpr std::size_t longestAccount = 256;
    std::vector<RefusedUnlock> refusals;
    for (const QFileInfo& file : QDir(paths.folder)
                                     .entryInfoList({refusedPrefix + QString(u'*')}, QDir::Files | QDir::NoSymLinks,
                                                    QDir::Time | QDir::Reversed)) {
        const auto account = attempt([&] {
            return checkedName(QString::fromUtf8(QByteArrayView(platform::readFile(file.filePath(), longestAccount))));
        });
        refusals.push_back({file.filePath(), fromUnixSeconds(file.lastModified().toSecsSinceEpoch()),
                            account.ok() ? account.value() : "an unknown account"});
    }
    return refusals;
}

} // namespace muster::store
