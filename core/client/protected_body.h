#pragma once

#include "documents/common/protection_keys.h"
#include "documents/sip/partner_note.h"
#include "transport/mime.h"

#include <map>
#include <optional>

namespace muster::client {

// Signed SIP bodies (TS 24.379 clause 6.6.3), the same for client and server.

using BodyParts = std::vector<transport::BodyPart>;

/// Gives each XML part a Content-ID, and adds the part that signs them. Encrypt first.
BodyParts withSignatures(BodyParts parts, const documents::ProtectionKeys& keys);

/// The ID of the key that the parts claim to be signed under; nothing if they are not signed. Throws `BadSignature`.
std::optional<std::uint32_t> signingKeyIdOf(const BodyParts& parts);

/// Throws `BadSignature` unless the body is signed under these keys, and every XML part is covered.
void verifySignatures(const BodyParts& parts, const documents::ProtectionKeys& keys);

// Requests between servers, signed under an SPK and stamped against replay.

/// Names the sender of an HTTP request, so that its SPK can be found.
inline constexpr const char* assertedIdentityHeader = "X-3GPP-Asserted-Identity";

/// The sending end. Its requests must arrive in the order in which they are made.
class Stamper {
public:
    Stamper(std::string from, std::string to, crypto::Random& random);

    /// `request` is the method, a space and the target.
    BodyParts stampAndSign(BodyParts parts, const std::string& request, Instant now,
                           const documents::ProtectionKeys& keys);

private:
    documents::Stamp m_last;
};

/// The receiving end, for any number of senders.
class StampCheck {
public:
    explicit StampCheck(std::string ownIdentity) : m_ownIdentity(std::move(ownIdentity)) {}

    /// The signatures must have been verified. Throws `Unauthenticated`.
    void accept(const BodyParts& parts, const std::string& from, const std::string& request, Instant now);

private:
    std::string m_ownIdentity;
    /// By sender and run.
    std::map<std::pair<std::string, std::string>, documents::Stamp> m_last;
};

} // namespace muster::client
