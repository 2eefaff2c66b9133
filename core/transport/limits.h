#pragma once

#include <chrono>
#include <cstddef>

/// Every limit on what a peer may send, hold or delay. Sizes are in octets.
namespace muster::transport::limits {

using Duration = std::chrono::milliseconds;

constexpr std::size_t kibi = 1024;
constexpr std::size_t mebi = 1024 * kibi;

// Any connection

/// Accepted by one listener at a time.
constexpr std::size_t connections = 30'000;
/// The start line and all header fields of a message.
constexpr std::size_t head = 32 * kibi;
constexpr std::size_t headerFields = 200;
/// Of one accepted connection, other than a proxy's: so many requests at once, and then so many in a second.
struct Rate {
    double burst = 10'000;
    double perSecond = 500;
};
/// Messages that are still arriving may hold so much memory together, not counting the first `smallMessage` octets of
/// each. So a crowd of large ones can neither fill the memory nor keep out a radio's.
constexpr std::size_t unfinishedMessages = 256 * mebi;
constexpr std::size_t smallMessage = 32 * kibi;
/// From the start of a connection to the end of its TLS handshake.
constexpr Duration handshake = std::chrono::seconds(30);
/// How long a peer may take nothing of what is queued for it.
constexpr Duration stalledSend = std::chrono::seconds(30);
/// How long a closing connection waits for the peer to close its side.
constexpr Duration linger = std::chrono::seconds(2);
/// The pause in accepting while the process has no descriptor to spare.
constexpr Duration acceptPause = std::chrono::milliseconds(200);
/// TCP keep-alive gives up on a silent peer after `keepAliveIdle + keepAliveProbes * keepAliveInterval`.
constexpr std::chrono::seconds keepAliveIdle{25};
constexpr std::chrono::seconds keepAliveInterval{5};
constexpr int keepAliveProbes = 4;

// SIP

constexpr std::size_t sipBody = 4 * mebi;
constexpr std::size_t bodyParts = 64;
/// Waiting to be sent on one connection. Beyond it the connection is closed.
constexpr std::size_t sipSendQueue = 16 * mebi;
/// Requests from one connection that wait in the owner's executor. Beyond it the connection is not read.
constexpr std::size_t sipBacklog = 256 * kibi;
/// Timer F of RFC 3261, and also the time that one incoming message may take to arrive.
constexpr Duration sipTransaction = std::chrono::seconds(32);
/// How long an accepted connection may go without its first message.
constexpr Duration sipFirstMessage = std::chrono::minutes(2);
constexpr Duration sipPing = std::chrono::seconds(25);
/// On a proxy's connection, the send queue and the head of a message that is skipped may be this many times larger.
constexpr std::size_t sipSharedFactor = 16;

// SIP on UDP

/// The largest request. It leaves a proxy room for its own fields.
constexpr std::size_t sipDatagram = 60 * kibi;
/// As `sipBacklog`. Beyond it requests are dropped.
constexpr std::size_t sipDatagramBacklog = 4 * mebi;
/// Of one flow, so that their repeats are known.
constexpr std::size_t sipRememberedRequests = 200'000;
/// T1 and T2 of RFC 3261.
constexpr Duration sipFirstRepeat{500};
constexpr Duration sipSlowestRepeat = std::chrono::seconds(4);
/// Longer than any subscription lasts without a refresh.
constexpr Duration sipIdleFlow = std::chrono::hours(2);

// HTTPS

constexpr std::size_t httpBody = 32 * mebi;
constexpr std::size_t formFields = 200;
/// How long a server waits for a request's head, and then for each further `httpProgress` octets of its body.
constexpr Duration httpPatience = std::chrono::seconds(30);
constexpr std::size_t httpProgress = 16 * kibi;
/// How long a client waits for a whole response. It leaves room for a long poll of 30 seconds.
constexpr Duration httpResponse = std::chrono::seconds(45);
/// How long a client keeps an idle connection: too short to meet a server that is just closing it.
constexpr Duration httpClientIdle = std::chrono::seconds(2);

} // namespace muster::transport::limits
