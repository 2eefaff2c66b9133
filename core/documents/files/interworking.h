#pragma once

#include "crypto/secret.h"
#include "mikey/keys.h"

#include <vector>

// Key management with a system that is not 3GPP's (TS 33.180 clause 11.2).
namespace muster::documents {

struct InterKmRec {
    /// Each of 1 to 255 octets.
    Bytes primaryId;
    Bytes secondaryId;
    /// The other system's business. It may hold root keys.
    crypto::SecretBytes payload;

    bool operator==(const InterKmRec&) const = default;
};

/// The standard leaves the IEIs blank; these are 01 and 02.
crypto::SecretBytes writeInterKmRec(const InterKmRec& record);
/// Exactly one. Throws `Malformed`.
InterKmRec readInterKmRec(ByteView octets);
/// One or more: binary and end to end, or as text with one on each line, in hex or base64. Throws `Malformed`.
std::vector<InterKmRec> readInterKmRecFile(ByteView file);

/// All that an interworking function is given by hand. Muster's own format: JSON, with octets in hex.
struct IwfCredentials {
    static constexpr int format = 1;

    std::string identity;
    std::string serverIdentity;
    std::string sipHost;
    std::uint16_t sipPort = 0;
    std::string caPem;
    mikey::KeyId spkId;
    mikey::SymmetricKey spk;
};

crypto::SecretBytes writeIwfCredentials(const IwfCredentials& credentials);

} // namespace muster::documents
