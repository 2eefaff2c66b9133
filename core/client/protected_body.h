#pragma once

#include "documents/common/protection_keys.h"
#include "transport/mime.h"

#include <optional>

/// Signed SIP bodies (TS 24.379 clause 6.6.3), the same for client and server.
namespace muster::client {

using BodyParts = std::vector<transport::BodyPart>;

/// Gives each XML part a Content-ID, and adds the part that signs them. Encrypt first.
BodyParts withSignatures(BodyParts parts, const documents::ProtectionKeys& keys);

/// The ID of the key that the parts claim to be signed under; nothing if they are not signed. Throws `BadSignature`.
std::optional<std::uint32_t> signingKeyIdOf(const BodyParts& parts);

/// Throws `BadSignature` unless the body is signed under these keys, and every XML part is covered.
void verifySignatures(const BodyParts& parts, const documents::ProtectionKeys& keys);

} // namespace muster::client
