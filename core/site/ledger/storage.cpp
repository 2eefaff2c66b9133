#include "site/ledger/storage.h"

#include "base/attempt.h"
#include "site/ledger/log.h"
#include "store/receipts.h"
#include "transport/url.h"

namespace muster::site {

Storage::Storage(store::SitePaths paths, store::SiteFile file)
    : m_paths(std::move(paths)),
      m_settings(std::move(file)),
      m_database(m_settings.databaseIn(m_paths), store::Database::Mode::Open),
      m_boxKey(m_database.sharing() != nullptr ? crypto::freshBoxKey() : nullptr)
{
}

void Storage::unlock(const store::SiteKey& key)
{
    m_key.emplace(key);
    m_audit.emplace(m_database, *m_key);
    m_custody.emplace(m_database, *m_key);
}

void Storage::saveSettings(store::SiteFile settings)
{
    store::writeSiteFile(m_paths, settings);
    m_settings = std::move(settings);
}

void Storage::noteUnlocked(const store::WrappedSiteKey& wrapped)
{
    if (m_settings.isSealed && m_settings.key.sealed == wrapped.sealed) {
        return;
    }
    m_settings.isSealed = true;
    m_settings.key = wrapped;
    logFailure("Writing site.json", [this] { store::writeSiteFile(m_paths, m_settings); });
}

bool Storage::takeLaterKey()
{
    const auto later =
        attempt([this] { return m_boxKey ? store::laterKeyIn(m_database, *m_key, *m_boxKey) : std::nullopt; });
    if (!later.ok() || !later.value()) {
        return false;
    }
    *m_key = later.value()->key;
    noteUnlocked(later.value()->wrapped);
    qCWarning(siteLog) << "The passphrase was changed on another node. This one needs the new one from its next start.";
    return true;
}

void Storage::takeSecrets(const store::SealedSecrets& changed)
{
    for (const auto& [name, sealed] : changed.asKeyValueRange()) {
        if (sealed.empty()) {
            m_secrets.remove(name);
        } else {
            m_secrets.insert(name, sealed);
        }
    }
}

std::string Storage::httpsUrl() const
{
    return "https://" + transport::Url{.host = m_settings.host.toStdString(), .port = m_settings.httpsPort}.authority();
}

std::optional<QJsonObject> Storage::receipt(const QString& id)
{
    return id.isEmpty() ? std::nullopt : store::loadReceipt(m_database, id);
}

void Storage::requireNoReceipt(const QString& id)
{
    if (receipt(id)) {
        throw Error(ErrorCode::Replayed, "The change has been made already.");
    }
}

} // namespace muster::site
