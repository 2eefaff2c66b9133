#pragma once

#include "crypto/kdf.h"
#include "crypto/key_box.h"
#include "crypto/random.h"
#include "crypto/repeated_hmac.h"

#include <optional>

namespace muster::store {

/// The site key under a passphrase, and for each token and running node that may open it too.
struct WrappedSiteKey {
    crypto::ScryptParameters scrypt;
    Bytes salt;
    Bytes sealed;
    std::vector<Bytes> boxes;
};

/// The root of all that a site keeps secret. Each use has its own key derived from it.
class SiteKey {
public:
    static SiteKey generate(crypto::Random& random);
    /// A new root, which keeps of the earlier ones only what checks their part of the audit log.
    SiteKey successor(crypto::Random& random) const;
    /// Whether it is that key, or has come from it. Anybody can make a box, so a key from one counts only then.
    bool descendsFrom(const SiteKey& earlier) const;

    /// Throws `WrongPassphrase`.
    static SiteKey unwrap(const WrappedSiteKey& wrapped, const crypto::SecretBytes& passphrase);
    /// Throws `InvalidValue` for an empty passphrase.
    WrappedSiteKey wrap(const crypto::SecretBytes& passphrase, const crypto::ScryptParameters& costs,
                        crypto::Random& random) const;
    /// Nothing if none of the boxes is for that key.
    static std::optional<SiteKey> unbox(const WrappedSiteKey& wrapped, const crypto::BoxKey& key);
    /// The box opens only beside that wrapping, so whoever opens it can trust the wrapping too.
    Bytes boxFor(ByteView publicKey, const WrappedSiteKey& wrapped) const;

    /// AES-256-GCM, bound to `name` so that a secret opens in no other row.
    Bytes seal(ByteView secret, std::string_view name, crypto::Random& random) const;
    /// Throws `CannotDecrypt`.
    crypto::SecretBytes open(ByteView sealed, std::string_view name) const;

    /// How many keys the site had before this one.
    std::size_t predecessors() const { return m_formerAuditKeys.size() / crypto::Mac::size; }
    /// Under the key that the site had so many replacements ago.
    Bytes auditHash(ByteView data, std::size_t age = 0) const;
    crypto::RepeatedHmac recordHash() const;

    /// With this, somebody who knows the passphrase shows it to the process that serves the site.
    std::string ownerToken() const;

private:
    /// The root, and then the audit key of each predecessor, the latest first.
    explicit SiteKey(ByteView stored);
    crypto::SecretBytes stored() const;
    ByteView auditKey(std::size_t age) const;

    crypto::Secret<struct SiteKeyTag, 32> m_root;
    crypto::SecretBytes m_formerAuditKeys;
    crypto::Mac m_sealingKey;
    crypto::Mac m_auditKey;
};

} // namespace muster::store
