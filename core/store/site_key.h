#pragma once

#include "crypto/hash.h"
#include "crypto/kdf.h"
#include "crypto/random.h"
#include "store/database.h"
#include "store/site_key.h"

namespace muster::store {

/// The site key under a passphrase.
struct WrappedSiteKey {
    crypto::ScryptParameters scrypt;
    Bytes salt;
    Bytes sealed;
};

/// The root of all that a site keeps secret. Each use has its own key derived from it.
class SiteKey {
public:
    static SiteKey generate(crypto::Random& random);
    /// Throws `WrongPassphrase`.
    static SiteKey unwrap(const WrappedSiteKey& wrapped, const crypto::SecretBytes& passphrase);
    /// Throws `InvalidValue` for an empty passphrase.
    WrappedSiteKey wrap(const crypto::SecretBytes& passphrase, const crypto::ScryptParameters& costs,
                        crypto::Random& random) const;

    /// AES-256-GCM, bound to `name` so that a secret opens in no other row.
    Bytes seal(ByteView secret, std::string_view name, crypto::Random& random) const;
    /// Throws `CannotDecrypt`.
    crypto::SecretBytes open(ByteView sealed, std::string_view name) const;

    Bytes auditHash(ByteView data) const;

    /// With this, somebody who knows the passphrase shows it to the process that serves the site.
    std::string ownerToken() const;

private:
    using Root = crypto::Secret<struct SiteKeyTag, 32>;
    explicit SiteKey(const Root& root);

    Root m_root;
    crypto::Mac m_sealingKey;
    crypto::Mac m_auditKey;
};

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
