#pragma once

#include "crypto/secret.h"

#include <memory>

/// A secret that only the holder of one private key can open, and that anybody can have sealed: ECDH on P-256 with a
/// key made for the occasion, HMAC-SHA-256 and AES-256-GCM. Public keys are uncompressed points.
namespace muster::crypto {

/// A private key, wherever it is kept.
class BoxKey {
public:
    virtual ~BoxKey() = default;

    virtual Bytes publicKey() const = 0;
    /// The x coordinate of ECDH.
    virtual SecretBytes agreeWith(ByteView otherPublicKey) const = 0;
};

/// One that exists only in this process's memory.
std::unique_ptr<BoxKey> freshBoxKey();

/// Throws `InvalidKey`.
Bytes sealBox(ByteView publicKey, ByteView secret);
/// Throws `Malformed`, `InvalidKey` or `CannotDecrypt`.
SecretBytes openBox(const BoxKey& key, ByteView box);

} // namespace muster::crypto
