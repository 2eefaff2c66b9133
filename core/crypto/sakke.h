#pragma once

#include "crypto/arithmetic.h"
#include "crypto/random.h"
#include "crypto/secret.h"

#include <memory>

// SAKKE identity-based key encapsulation (RFC 6508) with parameter set 1 of RFC 6509. A point is 04 ‖ x ‖ y. The
// classes never change once made, are cheap to copy, and may be used from several threads at once. Making one is the
// costly part, so keep it. An identifier has at most 128 octets. docs/performance.md describes the arithmetic.
namespace muster::crypto {

inline constexpr std::size_t sakkePointSize = 257;
/// R ‖ H.
inline constexpr std::size_t sakkeEncapsulatedSize = 273;

/// The Shared Secret Value: the key that is carried.
using Ssv = Secret<struct SsvTag, 16>;
/// The KMS Master Secret z.
using SakkeMasterSecret = Secret<struct SakkeMasterSecretTag, 128>;
/// A user's Receiver Secret Key, a point.
using Rsk = Secret<struct RskTag, sakkePointSize>;

/// How g^r is hashed. The two differ for about one pair of key and identifier in 153.
enum class SakkePadding {
    Padded,   ///< As 128 octets
    Unpadded, ///< Without leading zeros, as Streamwide does
};

struct SakkeRequest {
    Ssv ssv;
    Bytes identifier;
    SakkePadding padding = SakkePadding::Padded;
};

/// A KMS's Z: PubEncKey in its certificate.
class SakkePublicKey {
public:
    /// Throws `InvalidKey` unless this is a point of the curve with order q.
    /// All work under this key, its receivers' too, is done with that arithmetic, which must be available.
    explicit SakkePublicKey(ByteView point, Arithmetic arithmetic = chosenArithmetic());

    ByteView bytes() const;
    Arithmetic arithmetic() const { return m_arithmetic; }
    /// Nothing is random: one key and identifier always give the same octets.
    Bytes encapsulate(const Ssv& ssv, ByteView identifier, SakkePadding padding = SakkePadding::Padded) const;
    /// One result for each request, in order. A batch of 32 or more costs far less for each than a single one.
    std::vector<Bytes> encapsulate(std::span<const SakkeRequest> requests) const;

    bool operator==(const SakkePublicKey& other) const { return std::ranges::equal(bytes(), other.bytes()); }

private:
    friend class SakkeReceiver;
    struct State;
    std::shared_ptr<const State> m_state;
    Arithmetic m_arithmetic;
};

/// The KMS's side.
class SakkeKmsKey {
public:
    static SakkeKmsKey generate(Random& random);
    /// Throws `InvalidKey` unless z is in 2…q−1.
    explicit SakkeKmsKey(const SakkeMasterSecret& z, Arithmetic arithmetic = chosenArithmetic());

    const SakkeMasterSecret& secret() const { return m_z; }
    const SakkePublicKey& publicKey() const { return m_publicKey; }
    Rsk issue(ByteView identifier) const;

private:
    SakkeMasterSecret m_z;
    SakkePublicKey m_publicKey;
};

/// `Often` keeps 520 KB with a receiver, and so halves the time of each opening.
enum class SakkeUse { Seldom, Often };

/// Opens what is sent to one identifier.
class SakkeReceiver {
public:
    /// Throws `InvalidKey` unless the RSK is a point of the curve with order q.
    SakkeReceiver(const SakkePublicKey& kms, ByteView identifier, const Rsk& rsk, SakkeUse use = SakkeUse::Seldom);

    /// Throws `InvalidKey` unless that KMS issued the RSK to this identifier. It costs a pairing.
    void check() const;
    /// Takes either padding, and an H without its leading zeros. Throws `Malformed` for a wrong size or an R off the
    /// curve, and `CannotDecrypt` for data that is damaged or was made for somebody else.
    Ssv decapsulate(ByteView encapsulated) const;

private:
    struct State;
    std::shared_ptr<const State> m_state;
};

} // namespace muster::crypto
