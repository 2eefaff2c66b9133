#pragma once

#include "documents/common/service_names.h"
#include "documents/common/warning.h"
#include "documents/sip/info_body.h"
#include "site/ledger/identities.h"
#include "site/services/https/token_issuer.h"
#include "site/services/sip/csk_uploads.h"
#include "site/services/sip/sip_request.h"
#include "transport/sip_message.h"

namespace muster::site {

/// A request whose protection has been checked: if it is signed, the signature holds.
struct SipRequest {
    transport::ConnectionId connection;
    transport::SipMessage message;
    client::BodyParts parts;
    /// The CSK that it uploads, if any.
    std::optional<UploadedCsk> upload;
    /// What it is signed under; null if it is not signed.
    SharedKeys keys;
    /// The URI in its `P-Asserted-Identity`, if it came from a configured peer. Otherwise empty.
    std::string asserted;
    /// Set if it came through the SIP core.
    std::optional<CoreRoute> coreRoute;
    /// Set for a third-party REGISTER: the radio's own, or an empty message. `parts` are then that one's.
    std::optional<transport::SipMessage> registration;
    /// The session that it came in, once that is known.
    SessionId session{};

    /// The message as the radio wrote it.
    const transport::SipMessage& original() const { return registration ? *registration : message; }

    /// It uploads a CSK that somebody else than this user has signed.
    bool hasUploadOfOtherThan(const User& user) const
    {
        return upload && std::ranges::none_of(
                             allServices, [&](Service service) { return user.idFor(service).utf8() == upload->owner; });
    }

    /// The first info body, of whichever service; or null.
    const transport::BodyPart* infoPart() const
    {
        const auto found = std::ranges::find_if(parts, [](const transport::BodyPart& part) {
            return documents::serviceOfInfoType(transport::leadingToken(part.contentType)).has_value();
        });
        return found == parts.end() ? nullptr : &*found;
    }
    /// What that says; nothing, if there is none.
    documents::InfoBody info() const
    {
        const transport::BodyPart* part = infoPart();
        return part != nullptr ? documents::readInfoBody(part->content, keys.get()) : documents::InfoBody();
    }
};

/// What the handlers of SIP requests work with. Each returns its response, or throws its refusal.
struct SipContext {
    Ledger& ledger;
    RadioSessions& sessions;
    const TokenIssuer& tokens;
};

/// The standard's status and warning.
transport::SipMessage refusal(const Identities& site, const transport::SipMessage& request, documents::Warning warning,
                              Service service = Service::Mcptt);

/// Where an error becomes a SIP status: with the standard's warning if it has one, and otherwise with the cause.
transport::SipMessage refusal(const Identities& site, const transport::SipMessage& request, const Error& error);

/// For a request that belongs to no session: whichever status tells its sender to start again.
transport::SipMessage refusalOfStranger(const Identities& site, const transport::SipMessage& request);

// What is read from a request that came from one of the SIP core's addresses.

/// Fills `asserted` and `coreRoute`, and unpacks a third-party REGISTER. A radio that merely shares the core's address,
/// and speaks TLS for itself, gets no core route. Throws `Malformed`.
void readCoreRoute(SipRequest& request, transport::SipTransport transport);

/// The seconds that a REGISTER or PUBLISH asks for, if it does.
std::optional<std::uint32_t> lifetimeAskedBy(const SipRequest& request);
/// How many of them it gets. Nothing tells the site when a radio behind the core goes, so it must come again.
std::uint32_t lifetimeBehindCore(const SipRequest& request);

} // namespace muster::site
