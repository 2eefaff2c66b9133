#include "site/ledger/storage.h"

#include "site/ledger/log.h"
#include "store/receipts.h"
#include "transport/url.h"

namespace muster::site {

Storage::Storage(store::SitePaths paths, store::SiteFile file)
    : m_paths(std::move(paths)),
      m_settings(std::move(file)),
      m_database(m_settings.databaseIn(m_paths), store::Database::Mode::Open)
{
}

void Storage::unlock(const store::SiteKey& key, crypto::Random& random)
{
    m_key.emplace(key);
    m_vault.emplace(m_database, *m_key, random);
    m_audit.emplace(m_database, *m_key);
    m_custody.emplace(m_database, *m_key);
}

void Storage::saveSettings(store::SiteFile settings)
{
    store::writeSiteFile(m_paths, settings);
    m_settings = std::move(settings);
}

void Storage::adoptSharedPassphrase()
{
    store::SiteFile settings = m_settings;
    settings.key = store::loadSharedSiteFile(m_database).key;
    if (settings.key.sealed != m_settings.key.sealed) {
        saveSettings(std::move(settings));
        qCWarning(siteLog)
            << "The passphrase was changed on another node. This one needs the new one from its next start.";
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
