#pragma once

#include "crypto/random.h"
#include "transport/sip_message.h"

#include <cstdint>
#include <optional>

namespace muster::transport {

/// One side of the dialog of a subscription (RFC 3261 section 12, RFC 6665). Routes are loose routes.
///
/// The subscriber calls `start`, sends `request("SUBSCRIBE")`, and passes the answer to `receiveResponse` and each
/// NOTIFY to `receiveRequest`, in whichever order they come. The notifier calls `accept`, answers with `response`, and
/// sends `request("NOTIFY")`.
class SipDialog {
public:
    /// `contact` is the whole value of this side's `Contact` field, with any feature tags.
    static SipDialog start(std::string_view localUri, std::string_view remoteUri, std::string contact,
                           crypto::Random& random);
    /// Throws `Malformed` if the request has no `From` tag or no usable `Contact`.
    static SipDialog accept(const SipMessage& request, std::string contact, crypto::Random& random);

    /// Names this side of the dialog, from its start. Fit to be the key of a map.
    std::string id() const;
    /// The `id` of the dialog that an incoming request is meant for; empty if it is outside any dialog.
    static std::string idOf(const SipMessage& request);

    /// The next request, with its Request-URI, `From`, `To`, `Call-ID`, `CSeq`, `Contact` and `Route`.
    SipMessage request(std::string method);
    /// `responseTo` with this side's tag and, for a success, its `Contact` and the request's `Record-Route`.
    SipMessage response(const SipMessage& request, int status) const;

    /// Learns the peer's tag, target and routes from a success. Throws `Malformed`.
    void receiveResponse(const SipMessage& response);
    /// Learns the same from a request. Throws, changing nothing: `NotFound` if it is of another dialog (answer 481),
    /// `Replayed` if its CSeq is not above the last (answer 500), or `Malformed`.
    void receiveRequest(const SipMessage& request);

private:
    SipDialog() = default;
    void learn(const SipMessage& message, std::string remoteTag);

    std::string m_callId;
    std::string m_localUri;
    std::string m_localTag;
    std::string m_contact;
    std::uint32_t m_localSequence = 0;
    std::string m_remoteUri;
    std::string m_remoteTag;
    std::string m_remoteTarget;
    std::optional<std::uint32_t> m_remoteSequence;
    std::vector<std::string> m_routes;
};

} // namespace muster::transport
