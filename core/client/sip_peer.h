#pragma once

#include "transport/sip_endpoint.h"

#include <optional>

namespace muster::client {

/// Answers one request, now or later, while the endpoint lives: 200, or 488 with the `reasonFor` the refusal.
using Reply = std::function<void(const std::optional<Error>& refusal)>;

/// The same for a radio check: 200 with the challenge's payload as proof, or 488.
using ProofReply = std::function<void(const Outcome<Bytes>& payload)>;

/// A client's end of its connection to a server. The endpoint must outlive every copy.
struct SipPeer {
    transport::SipEndpoint* endpoint = nullptr;
    transport::ConnectionId connection{};
    /// The client's SIP identity.
    std::string identity;

    void request(transport::SipMessage message, transport::SipEndpoint::ResponseCallback done) const;
    void respond(const transport::SipMessage& request, int status) const;
    Reply replyTo(const transport::SipMessage& request) const;
    ProofReply proveTo(const transport::SipMessage& request) const;
    /// For a body that could not be opened: 403 with the standard's warning if its protection failed, else 488.
    void refuseBody(const transport::SipMessage& request, const Error& fault) const;
    /// Without feature tags. The server answers on the connection, so it need not resolve.
    static std::string contact();
};

/// The error's cause as a dispatcher sees it beside a member's name: "its KMS keys have expired".
std::string reasonFor(const Error& refusal);

/// "403 (101 service authorisation failed)"
std::string describeResponse(const transport::SipMessage& response);

} // namespace muster::client
