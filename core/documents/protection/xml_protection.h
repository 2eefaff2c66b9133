#pragma once

#include "documents/common/protection_keys.h"

#include <string>
#include <string_view>
#include <vector>

namespace muster::documents {

/// Hides a URI that stands in an attribute (TS 33.180 clause 9.3.4.3). Without encryption it is returned as it is.
std::string encryptUri(std::string_view uri, const Encryption& encryption);

/// A value in clear is returned as it is. Throws `CannotDecrypt`, also if there are no `keys`.
std::string decryptUri(std::string_view value, const ProtectionKeys* keys);

/// A view of one XML part of a multipart body.
struct SignedPart {
    /// The Content-ID, with or without its angle brackets.
    std::string_view contentId;
    /// As sent: no part headers, and not the CRLF before the boundary.
    std::string_view octets;
};

/// The `media::signatures` body (TS 24.379 clause 6.6.3), with one signature for each part. Encrypt first.
std::string writeSignatures(const std::vector<SignedPart>& parts, const ProtectionKeys& keys);

/// The ID of the key that the body claims to be signed under, for choosing the key. Nothing is verified.
/// Throws `BadSignature`.
std::uint32_t readSigningKeyId(std::string_view signatures);

/// `parts` are all the XML parts of the message, but for the signatures body. Throws `BadSignature` unless every
/// signature holds, every part is covered, and every part that was signed is there.
void verifySignatures(std::string_view signatures, const std::vector<SignedPart>& parts, const ProtectionKeys& keys);

} // namespace muster::documents
