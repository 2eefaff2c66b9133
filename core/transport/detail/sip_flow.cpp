#include "transport/detail/sip_flow.h"

#include "base/attempt.h"
#include "transport/addresses.h"
#include "transport/detail/sip_reader.h"
#include "transport/detail/syntax.h"

namespace muster::transport::detail {

SipFlow::SipFlow(EventLoop& loop, Owner& owner, ConnectionId id, const SipOptions& options,
                 std::shared_ptr<DatagramSocket> socket, Remote remote)
    : m_loop(loop),
      m_owner(owner),
      m_id(id),
      m_options(options),
      m_socket(std::move(socket)),
      m_remote(std::move(remote)),
      m_origin{SipTransport::Udp, unmappedAddress(m_remote.address)},
      m_end(loop)
{
    closeAfter(limits::sipIdleFlow);
}

void SipFlow::receive(std::string_view datagram)
{
    const Outcome<SipMessage> message = attempt([datagram] { return fromWire(datagram); });
    if (m_isClosing || !message.ok()) {
        return;
    }
    closeAfter(limits::sipIdleFlow);
    if (message.value().isRequest()) {
        receiveRequest(message.value());
    } else {
        receiveResponse(message.value());
    }
}

void SipFlow::request(OutgoingSipRequest outgoing)
{
    if (outgoing.wire.size() > limits::sipDatagram) {
        m_owner.onOutcome(m_id, outgoing.ticket,
                          Error(ErrorCode::TooLarge, "The SIP " + outgoing.method + " request is too large for UDP.",
                                "Use TCP or TLS."));
        return;
    }
    const std::string branch = outgoing.branch;
    Sent& sent = m_sent.try_emplace(branch, m_loop, std::move(outgoing)).first->second;
    sent.timeout.start(m_options.timeout, [this, branch] {
        finish(branch, Error(ErrorCode::TimedOut, "The peer at " + authorityOf(m_origin.address, m_remote.port) +
                                                      " did not answer in time."));
    });
    transmit(sent, limits::sipFirstRepeat);
}

void SipFlow::transmit(Sent& sent, limits::Duration pause)
{
    m_socket->send(m_remote, sent.request.wire);
    sent.repeat.start(pause, [this, &sent, pause] { transmit(sent, std::min(2 * pause, limits::sipSlowestRepeat)); });
}

void SipFlow::finish(const std::string& branch, Outcome<SipMessage> outcome)
{
    m_owner.onOutcome(m_id, m_sent.extract(branch).mapped().request.ticket, std::move(outcome));
}

void SipFlow::respond(std::string wire, const std::string& transaction)
{
    m_socket->send(m_remote, wire);
    if (const auto answer = m_answers.find(transaction); answer != m_answers.end()) {
        answer->second = std::move(wire);
    }
}

void SipFlow::close()
{
    m_isClosing = true;
    closeAfter({});
}

void SipFlow::closeAfter(limits::Duration delay)
{
    m_end.start(delay, [this] {
        m_owner.onClosed(m_id, {ErrorCode::Unreachable, "The exchange with " + m_origin.address + " on UDP is over."});
    });
}

void SipFlow::receiveRequest(SipMessage message)
{
    if (message.method == "ACK") {
        return;
    }
    if (const std::optional<std::string_view> faulty = faultyPartOf(message)) {
        m_socket->send(m_remote, badRequest(message, *faulty));
        return;
    }
    forgetOldRequests();
    std::string transaction = transactionOf(message);
    if (const auto known = m_answers.find(transaction); known != m_answers.end()) {
        if (!known->second.empty()) {
            m_socket->send(m_remote, known->second);
        }
        return;
    }
    // What is dropped here comes again.
    if (m_backlog > limits::sipDatagramBacklog || m_answers.size() >= limits::sipRememberedRequests) {
        return;
    }
    m_answers.try_emplace(transaction);
    m_arrivals.emplace_back(std::chrono::steady_clock::now(), std::move(transaction));
    const std::size_t weight = weightOf(message);
    m_backlog += weight;
    m_owner.onRequest(m_id, std::move(message), weight);
}

void SipFlow::forgetOldRequests()
{
    const auto oldest = std::chrono::steady_clock::now() - 2 * limits::sipTransaction;
    while (!m_arrivals.empty() && m_arrivals.front().first < oldest) {
        m_answers.erase(m_arrivals.front().second);
        m_arrivals.pop_front();
    }
}

void SipFlow::receiveResponse(SipMessage message)
{
    if (message.status < 200 || faultyPartOf(message)) {
        return;
    }
    const std::string branch = branchOf(message);
    if (const auto sent = m_sent.find(branch);
        sent != m_sent.end() && sent->second.request.method == cseqOf(message).method) {
        finish(branch, std::move(message));
    }
}

} // namespace muster::transport::detail
