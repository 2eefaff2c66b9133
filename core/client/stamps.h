#pragma once

#include "client/protected_body.h"
#include "documents/sip/partner_note.h"

#include <map>

/// Requests between servers, signed under an SPK and stamped against replay.
namespace muster::client {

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
