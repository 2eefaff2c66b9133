#pragma once

#include "transport/detail/datagram_socket.h"
#include "transport/detail/sip_channel.h"

#include <deque>
#include <unordered_map>

namespace muster::transport::detail {

/// SIP on UDP with one address and port, which is also where responses go (RFC 3581). A request is repeated until it
/// is answered, and a repeated request gets the answer again (RFC 3261 sections 17.1.2 and 17.2.2).
class SipFlow final : public SipChannel {
public:
    /// The owner and the options must outlive the flow.
    SipFlow(EventLoop& loop, Owner& owner, ConnectionId id, const SipOptions& options,
            std::shared_ptr<DatagramSocket> socket, Remote remote);

    /// Drops what is no SIP message.
    void receive(std::string_view datagram);

    const SipOrigin& origin() const override { return m_origin; }
    void request(OutgoingSipRequest outgoing) override;
    void respond(std::string wire, const std::string& transaction) override;
    void release(std::size_t weight) override { m_backlog -= weight; }
    void close() override;
    void setShared(bool /*isShared*/) override {}

private:
    struct Sent {
        Sent(EventLoop& loop, OutgoingSipRequest outgoing) : request(std::move(outgoing)), repeat(loop), timeout(loop)
        {
        }

        OutgoingSipRequest request;
        Timer repeat;
        Timer timeout;
    };

    void transmit(Sent& sent, limits::Duration pause);
    void finish(const std::string& branch, Outcome<SipMessage> outcome);
    void receiveRequest(SipMessage message);
    void receiveResponse(SipMessage message);
    void forgetOldRequests();
    void closeAfter(limits::Duration delay);

    EventLoop& m_loop;
    Owner& m_owner;
    ConnectionId m_id;
    const SipOptions& m_options;
    std::shared_ptr<DatagramSocket> m_socket;
    Remote m_remote;
    SipOrigin m_origin;
    /// By branch.
    std::unordered_map<std::string, Sent> m_sent;
    /// By transaction. Empty until the request is answered.
    std::unordered_map<std::string, std::string> m_answers;
    std::deque<std::pair<std::chrono::steady_clock::time_point, std::string>> m_arrivals;
    std::size_t m_backlog = 0;
    Timer m_end;
    bool m_isClosing = false;
};

} // namespace muster::transport::detail
