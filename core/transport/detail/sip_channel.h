#pragma once

#include "transport/sip_endpoint.h"

/// What a connection and a flow of datagrams have in common.
namespace muster::transport::detail {

struct OutgoingSipRequest {
    /// Names the request towards the channel's owner.
    std::uint64_t ticket = 0;
    std::string branch;
    std::string method;
    std::string wire;
};

class SipChannel {
public:
    class Owner {
    public:
        virtual ~Owner() = default;
        /// `weight` counts against the backlog until it is passed to `release`.
        virtual void onRequest(ConnectionId id, SipMessage request, std::size_t weight) = 0;
        virtual void onOutcome(ConnectionId id, std::uint64_t ticket, Outcome<SipMessage> outcome) = 0;
        /// Destroys the channel. The owner fails the requests that have had no outcome.
        virtual void onClosed(ConnectionId id, const Error& why) = 0;
    };

    virtual ~SipChannel() = default;

    virtual const SipOrigin& origin() const = 0;
    virtual void request(OutgoingSipRequest outgoing) = 0;
    /// `transaction` is the `transactionOf` a response on UDP, and otherwise empty.
    virtual void respond(std::string wire, const std::string& transaction) = 0;
    virtual void release(std::size_t weight) = 0;
    /// `onClosed` follows, and never from within this call.
    virtual void close() = 0;
    /// Whether it carries a proxy's traffic, and so that of many clients.
    virtual void setShared(bool isShared) = 0;
};

/// The same for a well-formed request, its repeats and its responses.
std::string transactionOf(const SipMessage& message);
/// Of the top `Via` of a well-formed message.
std::string branchOf(const SipMessage& message);
/// Roughly the memory that a message takes up.
std::size_t weightOf(const SipMessage& message);
/// The 400 for a request of which that part is faulty.
std::string badRequest(const SipMessage& request, std::string_view faulty);

} // namespace muster::transport::detail
