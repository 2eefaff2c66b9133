#pragma once

#include "crypto/random.h"
#include "crypto/secret.h"

#include <memory>

// ECCSI identity-based signatures (RFC 6507) on P-256 with SHA-256. A point is 04 ‖ x ‖ y. The classes never change
// once made, are cheap to copy, and may be used from several threads at once.
namespace muster::crypto {

/// The KMS Secret Authentication Key.
using Ksak = Secret<struct KsakTag, 32>;
/// A user's Secret Signing Key.
using Ssk = Secret<struct SskTag, 32>;

inline constexpr std::size_t eccsiPointSize = 65;
/// r ‖ s ‖ PVT.
inline constexpr std::size_t eccsiSignatureSize = 129;

struct EccsiKeyPair {
    Ssk ssk;
    Bytes pvt; ///< The Public Validation Token, a point
};

/// A KMS's KPAK: PubAuthKey in its certificate.
class EccsiPublicKey {
public:
    /// Throws `InvalidKey` unless this is a point of the curve.
    explicit EccsiPublicKey(ByteView kpak);

    ByteView bytes() const;
    /// A signature stays valid when s is replaced by q − s, so its octets do not identify a message.
    [[nodiscard]] bool verify(ByteView identifier, ByteView message, ByteView signature) const;
    /// Throws `InvalidKey` unless this KMS issued the pair to this identifier.
    void check(ByteView identifier, const Ssk& ssk, ByteView pvt) const;

    bool operator==(const EccsiPublicKey& other) const { return std::ranges::equal(bytes(), other.bytes()); }

private:
    struct State;
    std::shared_ptr<const State> m_state;
};

/// The KMS's side.
class EccsiKmsKey {
public:
    static EccsiKmsKey generate(Random& random);
    /// Throws `InvalidKey` unless the KSAK is in 1…q−1.
    explicit EccsiKmsKey(const Ksak& ksak);

    const Ksak& secret() const { return m_ksak; }
    const EccsiPublicKey& publicKey() const { return m_publicKey; }
    EccsiKeyPair issue(ByteView identifier, Random& random) const;

private:
    Ksak m_ksak;
    EccsiPublicKey m_publicKey;
};

/// Signs as one identifier.
class EccsiSigner {
public:
    /// Throws `InvalidKey` unless that KMS issued the pair to this identifier.
    EccsiSigner(const EccsiPublicKey& kms, ByteView identifier, const Ssk& ssk, ByteView pvt);

    /// Two signatures made with the same random octets give away the SSK.
    Bytes sign(ByteView message, Random& random) const;

private:
    struct State;
    std::shared_ptr<const State> m_state;
};

} // namespace muster::crypto
