#pragma once

#include "mikey/i_message.h"
#include "mikey/opener.h"
#include "mikey/sealer.h"
#include "tests/support/seeded_random.h"

#include <functional>

namespace muster::tests {

inline constexpr const char* gmsUri = "sip:gms@example.org";
inline constexpr const char* aliceUri = "sip:alice@example.org";
inline constexpr const char* bobUri = "sip:bob@example.org";
inline constexpr const char* fireUri = "sip:fire@example.org";

/// A KMS, with a GMS that sends keys to Alice.
class TestDomain {
public:
    using Edit = std::function<void(mikey::IMessage&)>;

    explicit TestDomain(std::string kmsUri = "kms.example.org", std::uint64_t seed = 1,
                        mikey::KeyPeriods periods = {.length = 2'592'000});

    /// For the key period of `now`, or one that many after it.
    mikey::KeySet keySetOf(std::string_view uri, int periodsLater = 0);
    mikey::Opener openerOf(std::string_view uri) { return {{kms}, {keySetOf(uri)}}; }

    /// A fresh key for Alice. A GMK names the fire group.
    mikey::Envelope envelope(mikey::Purpose purpose = mikey::Purpose::Gmk);
    Bytes seal(const mikey::Envelope& envelope) { return gms.seal(envelope, kms, random); }
    /// What a GMS would send that builds its messages otherwise: changed, and then signed.
    Bytes sealEdited(const mikey::Envelope& envelope, const Edit& edit);
    Bytes gmsSignatureOn(ByteView covered);

    const Instant now = fromUnixSeconds(1'760'000'000);
    SeededRandom random;
    const mikey::KmsSecrets secrets;
    const mikey::KmsCertificate kms;
    const mikey::KeySet gmsKeys;
    const mikey::Sealer gms;
    const mikey::Opener alice;
};

/// By the names of `payloadName`. It must be there.
std::vector<mikey::Payload>::iterator payloadNamed(mikey::IMessage& message, std::string_view name);

template <typename Wanted>
Wanted& payloadOf(mikey::IMessage& message, std::string_view name)
{
    return std::get<Wanted>(*payloadNamed(message, name));
}

} // namespace muster::tests
