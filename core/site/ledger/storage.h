#pragma once

#include "store/audit_log.h"
#include "store/custody_log.h"
#include "store/seal.h"
#include "store/unlocking.h"

#include <QJsonObject>

namespace muster::site {

/// What a site keeps beside its records: its file of settings, its sealed secrets, its audit log, its custody record,
/// and the receipts of recent changes. All but the file are written only by a `Change`, in that change's transaction.
class Storage {
public:
    /// Opens the database. Nothing that is sealed can be read before `unlock`.
    Storage(store::SitePaths paths, store::SiteFile file);
    void unlock(const store::SiteKey& key);

    const store::SitePaths& paths() const { return m_paths; }
    const store::SiteFile& settings() const { return m_settings; }
    /// Writes `site.json`, whole or not at all.
    void saveSettings(store::SiteFile settings);
    /// Brings `site.json` up to date with how the site was opened. A failure is only logged.
    void noteUnlocked(const store::WrappedSiteKey& wrapped);
    /// By which another node gives this process a new site key. Null unless the database is shared.
    const crypto::BoxKey* boxKey() const { return m_boxKey.get(); }
    std::string httpsUrl() const;

    crypto::SecretBytes secret(const QString& name) const { return store::openSecret(*m_key, m_secrets, name); }
    bool hasSecret(const QString& name) const { return m_secrets.contains(name); }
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
    friend class Replication;

    /// Says whether another node has replaced the site key, and this one has taken the new one.
    bool takeLaterKey();
    void takeSecrets(const store::SealedSecrets& changed);

    store::SitePaths m_paths;
    store::SiteFile m_settings;
    store::Database m_database;
    std::optional<store::SiteKey> m_key;
    std::unique_ptr<crypto::BoxKey> m_boxKey;
    store::SealedSecrets m_secrets;
    std::optional<store::AuditLog> m_audit;
    std::optional<store::CustodyLog> m_custody;
};

} // namespace muster::site
