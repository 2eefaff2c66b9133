#pragma once

#include "store/database.h"
#include "store/site_key.h"

namespace muster::store {

/// The table of secrets, each sealed under the site key and bound to its name.
class Vault {
public:
    Vault(Database& database, const SiteKey& key, crypto::Random& random)
        : m_database(database), m_key(key), m_random(random)
    {
    }

    bool has(const QString& name) const;
    /// Throws `Storage` if it is missing or was changed.
    crypto::SecretBytes get(const QString& name) const;
    /// Opens every secret, and throws as `get` does.
    void checkAll() const;
    void put(const QString& name, ByteView secret);
    /// Follow the transaction with `Database::scrubJournal`.
    void erase(const QString& name);

private:
    Database& m_database;
    const SiteKey& m_key;
    crypto::Random& m_random;
};

} // namespace muster::store
