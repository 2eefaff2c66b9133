#pragma once

#include "crypto/random.h"
#include "mikey/keys.h"

#include <optional>
#include <string>
#include <string_view>

namespace muster::documents {

/// The two keys that protect XML on one hop, derived from its XPK (TS 33.180 annex F.1.4). Derive once and keep it.
class ProtectionKeys {
public:
    /// `userUri` is the client's MC service ID, in both directions.
    ProtectionKeys(const mikey::Csk& csk, mikey::CskId id, std::string_view userUri);
    /// For an SPK, TrK or InK. Throws `InvalidKey` unless it has 16 or 32 octets.
    ProtectionKeys(ByteView xpk, mikey::KeyId id, std::string_view userUri);

    std::uint32_t keyId() const { return m_id.value(); }
    /// The ID in base64, as documents name the key.
    const std::string& keyName() const { return m_keyName; }
    /// Also takes a name that is unpadded or in the URL-safe alphabet.
    bool isNamed(std::string_view keyName) const;

    const crypto::SecretBytes& confidentialityKey() const { return m_confidentialityKey; }
    const crypto::SecretBytes& integrityKey() const { return m_integrityKey; }

private:
    mikey::KeyId m_id;
    std::string m_keyName;
    crypto::SecretBytes m_confidentialityKey;
    crypto::SecretBytes m_integrityKey;
};

/// How a writer hides what the standard says to hide: `writeInfoBody(info, {keys, random})`. It only refers to both.
///
/// A reader takes the keys alone, and takes values in clear too: it is the signature that shows who wrote them.
class Encryption {
public:
    /// None: everything is written in clear.
    Encryption() = default;
    Encryption(const ProtectionKeys& keys, crypto::Random& random) : m_keys(&keys), m_random(&random) {}

    explicit operator bool() const { return m_keys != nullptr; }
    const ProtectionKeys& keys() const { return *m_keys; }
    crypto::Random& random() const { return *m_random; }

private:
    const ProtectionKeys* m_keys = nullptr;
    crypto::Random* m_random = nullptr;
};

/// What a radio shares with its KMS out of band (TS 33.180 clause 5.3 and annex D).
struct TransportKeys {
    mikey::TransportKey trk;
    mikey::KeyId trkId;
    std::optional<mikey::IntegrityKey> ink;
    mikey::KeyId inkId;

    /// A fresh TrK and InK, with different IDs.
    static TransportKeys generate(crypto::Random& random);

    /// From the TrK.
    ProtectionKeys forWrapping(std::string_view userUri) const;
    /// From the InK, or from the TrK if there is none.
    ProtectionKeys forSigning(std::string_view userUri) const;

    bool operator==(const TransportKeys&) const = default;
};

} // namespace muster::documents
