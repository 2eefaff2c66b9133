#include "transport/detail/sip_connection.h"

#include "transport/addresses.h"
#include "transport/detail/sip_reader.h"
#include "transport/detail/syntax.h"

namespace muster::transport::detail {

SipConnection::SipConnection(EventLoop& loop, Owner& owner, ConnectionId id, const SipOptions& options)
    : m_loop(loop),
      m_owner(owner),
      m_id(id),
      m_options(options),
      m_stream(loop, *this),
      m_reader(options.maxBody),
      m_messageDeadline(loop),
      m_nextPing(loop),
      m_requests(options.rate),
      m_memory(loop.unfinishedOctets())
{
}

void SipConnection::accept(std::unique_ptr<Socket> socket, const TlsContext* context)
{
    m_isAccepted = true;
    m_origin = {context != nullptr ? SipTransport::Tls : SipTransport::Tcp, unmappedAddress(socket->peer())};
    if (context != nullptr) {
        m_stream.accept(std::move(socket), *context);
    } else {
        m_stream.acceptPlain(std::move(socket));
    }
    awaitMessage(limits::sipFirstMessage);
}

void SipConnection::connect(const std::string& host, std::uint16_t port, const TlsContext* context)
{
    if (context != nullptr) {
        m_stream.connect(host, port, *context);
    } else {
        m_origin.transport = SipTransport::Tcp;
        m_stream.connectPlain(host, port);
    }
    // Some servers close a connection that does not open with a request, so the first ping waits its turn too.
    m_nextPing.start(m_options.pingInterval, [this] { ping(); });
}

void SipConnection::request(OutgoingSipRequest outgoing)
{
    auto timeout = std::make_unique<Timer>(m_loop);
    timeout->start(m_options.timeout, [this, branch = outgoing.branch] {
        finish(branch, Error(ErrorCode::TimedOut, "The peer at " + m_stream.peer() + " did not answer in time."));
    });
    m_transactions.emplace(std::move(outgoing.branch),
                           Transaction{outgoing.ticket, std::move(outgoing.method), std::move(timeout)});
    send(std::move(outgoing.wire));
}

void SipConnection::send(std::string wire)
{
    m_stream.send(std::move(wire));
    if (m_stream.queued() > m_options.maxSendQueue * (m_isShared ? limits::sipSharedFactor : 1)) {
        m_stream.abort({ErrorCode::TooLarge, "The peer at " + m_stream.peer() + " does not read what it is sent."});
    }
}

void SipConnection::release(std::size_t weight)
{
    m_backlog -= weight;
    if (m_backlog <= limits::sipBacklog) {
        m_stream.resumeReading();
    }
}

void SipConnection::close()
{
    m_stream.close({ErrorCode::Unreachable, "The connection with " + m_stream.peer() + " was closed from this side."});
}

void SipConnection::setShared(bool isShared)
{
    m_isShared = isShared;
    m_reader.setForgiving(isShared);
}

void SipConnection::onData(std::string_view data)
{
    m_peerAnswersPings =
        m_peerAnswersPings || (m_silentSincePing && !m_reader.isMidMessage() && data.starts_with(crlf));
    m_silentSincePing = false;
    m_reader.feed(data);
    while (std::optional<SipMessage> message = m_reader.next()) {
        m_messageDeadline.cancel();
        if (message->isRequest()) {
            receiveRequest(std::move(*message));
        } else {
            receiveResponse(std::move(*message));
        }
    }
    m_memory.hold(isRationed() ? m_reader.memoryHeld() : 0);
    // Only one side answers, or two pongs in a row would pass for a ping.
    if (m_reader.takePings() > 0 && m_isAccepted) {
        send(std::string(crlf));
    }
    if (m_reader.isMidMessage() && !m_messageDeadline.isRunning()) {
        awaitMessage(m_options.timeout);
    } else if (m_isShared && !m_reader.isMidMessage()) {
        m_messageDeadline.cancel();
    }
}

void SipConnection::receiveRequest(SipMessage message)
{
    if (message.method == "ACK") {
        return;
    }
    if (const std::optional<std::string_view> faulty = faultyPartOf(message)) {
        send(badRequest(message, *faulty));
        return;
    }
    if (isRationed() && !m_requests.take()) {
        SipMessage refusal = responseTo(message, 503);
        refusal.headers.add("Retry-After", "1");
        send(toWire(refusal));
        return;
    }
    const std::size_t weight = weightOf(message);
    m_backlog += weight;
    if (m_backlog > limits::sipBacklog) {
        m_stream.pauseReading();
    }
    m_owner.onRequest(m_id, std::move(message), weight);
}

void SipConnection::receiveResponse(SipMessage message)
{
    if (message.status < 200 || faultyPartOf(message)) {
        return;
    }
    const std::string branch = branchOf(message);
    const auto transaction = m_transactions.find(branch);
    if (transaction != m_transactions.end() && transaction->second.method == cseqOf(message).method) {
        finish(branch, std::move(message));
    }
}

void SipConnection::finish(const std::string& branch, Outcome<SipMessage> outcome)
{
    m_owner.onOutcome(m_id, m_transactions.extract(branch).mapped().ticket, std::move(outcome));
}

void SipConnection::awaitMessage(limits::Duration patience)
{
    m_messageDeadline.start(patience, [this, patience] {
        if (m_stream.isPaused()) {
            awaitMessage(patience);
        } else {
            m_stream.abort({ErrorCode::TimedOut, "The peer at " + m_stream.peer() + " sent no whole message in time."});
        }
    });
}

void SipConnection::ping()
{
    if (m_peerAnswersPings && m_silentSincePing && !m_stream.isPaused()) {
        m_stream.abort({ErrorCode::TimedOut, "The server at " + m_stream.peer() + " has stopped answering."});
        return;
    }
    m_silentSincePing = true;
    send(std::string(blankLine));
    m_nextPing.start(m_options.pingInterval, [this] { ping(); });
}

void SipConnection::onClosed(const Error& why)
{
    m_owner.onClosed(m_id, why);
}

} // namespace muster::transport::detail
