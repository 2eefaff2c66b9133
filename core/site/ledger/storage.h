#pragma once

#include "store/audit_log.h"
#include "store/custody_log.h"
#include "store/site_file.h"
#include "store/site_key.h"

#include <QJsonObject>

namespace muster::site {

/// What a site keeps on disk and not in memory: its file of settings, its secrets, its audit log, its custody record,
/// and the receipts of recent changes. All but the file are written only by a `Change`, in that change's transaction.
class Storage {
public:
    /// Opens the database. Nothing that is sealed can be read before `unlock`.
    Storage(store::SitePaths paths, store::SiteFile file);
    void unlock(const store::SiteKey& key, crypto::Random& random);

    const store::SitePaths& paths() const { return m_paths; }
    const store::SiteFile& settings() const { return m_settings; }
    /// Writes `site.json`, whole or not at all.
    void saveSettings(store::SiteFile settings);
    /// Only with a shared database: puts a passphrase that was changed on another node in `site.json`.
    void adoptSharedPassphrase();
    std::string httpsUrl() const;

    crypto::SecretBytes secret(const QString& name) const { return m_vault->get(name); }
    bool hasSecret(const QString& name) const { return m_vault->has(name); }
    const store::SiteKey& siteKey() const { return *m_key; }
    const store::AuditLog& audit() const { return *m_audit; }
    const store::CustodyLog& custody() const { return *m_custody; }
    /// For after another connection has read the database, which keeps an erased secret in the journal so long.
    void scrubJournal() { m_database.scrubJournal(); }

    /// The answer that was saved with the change of that ID. It is kept for a day.
    std::optional<QJsonObject> receipt(const QString& id);
    /// Throws `Replayed` if there is one.
    void requireNoReceipt(const QString& id);

private:
    friend class Change;
    friend class Ledger;

    store::SitePaths m_paths;
    store::SiteFile m_settings;
    store::Database m_database;
    std::optional<store::SiteKey> m_key;
    std::optional<store::Vault> m_vault;
    std::optional<store::AuditLog> m_audit;
    std::optional<store::CustodyLog> m_custody;
};

} // namespace muster::site
