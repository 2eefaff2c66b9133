#pragma once

#include "crypto/kdf.h"
#include "crypto/random.h"
#include "crypto/secret.h"

namespace muster::site {

/// What is kept of a password: a version, scrypt's costs, a salt, and the hash. Hashing takes a good part of a second,
/// and so is never done on the site's thread.
class PasswordHash {
public:
    /// Throws `InvalidValue` for a password that is too short or too long.
    static void requireUsable(ByteView password);
    static PasswordHash of(ByteView password, const crypto::ScryptParameters& costs, crypto::Random& random);
    /// Matches nothing, and takes as long to say so as any other.
    static PasswordHash decoy(const crypto::ScryptParameters& costs);

    explicit PasswordHash(crypto::SecretBytes stored) : m_stored(std::move(stored)) {}

    /// Throws `NewerFormat` or `Malformed` if what was stored cannot be read.
    bool matches(ByteView password) const;
    const crypto::SecretBytes& stored() const { return m_stored; }
    bool operator==(const PasswordHash&) const = default;

private:
    crypto::SecretBytes m_stored;
};

} // namespace muster::site
