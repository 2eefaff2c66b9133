#pragma once

#include "transport/sip_message.h"

#include <optional>

namespace muster::transport::detail {

// GNU oSIP's parsers, one field at a time. Its parser for whole messages is not used, because it takes multipart
// bodies apart and writes URIs anew, while signatures and identities depend on the octets as sent.

bool isUri(const std::string& text);
std::optional<CSeq> readCSeq(const std::string& text);

/// The first part that RFC 3261 section 8.1.1 demands of a request and that is missing, repeated or malformed.
std::optional<std::string_view> faultyPartOf(const SipMessage& message);

/// Cuts a stream into SIP messages by their `Content-Length` (RFC 3261 section 18.3). It does no I/O.
class SipReader {
public:
    explicit SipReader(std::size_t maxBody) : m_maxBody(maxBody) {}

    void feed(std::string_view data);
    /// The next whole message, if it is there. Throws `Malformed` or `TooLarge`, after which the stream is lost.
    std::optional<SipMessage> next();

    /// From now on a bad message is skipped if its length can be made out, so that one client of a proxy cannot cut
    /// off the others.
    void setForgiving(bool isForgiving) { m_isForgiving = isForgiving; }

    /// The double line breaks between messages since the last call.
    std::size_t takePings();
    /// After `next` has returned nothing: whether part of a message has come.
    bool isMidMessage() const;
    std::size_t memoryHeld() const { return m_buffer.capacity(); }

private:
    bool readHead();
    void takeHead(std::string_view text);
    std::string_view unread() const { return std::string_view(m_buffer).substr(m_start); }

    std::size_t m_maxBody;
    std::string m_buffer;
    std::size_t m_start = 0;
    /// So much of the unread text is known to hold no end of a head.
    std::size_t m_searched = 0;
    std::size_t m_lineBreaks = 0;
    std::size_t m_pings = 0;
    std::optional<SipMessage> m_head;
    std::size_t m_bodySize = 0;
    bool m_isForgiving = false;
    bool m_skipsMessage = false;
};

/// The start line and the fields, each with its line end. Throws `Malformed` or `TooLarge`.
SipMessage readSipHead(std::string_view text);
/// Throws `Malformed` or `TooLarge`.
std::size_t declaredBodySize(const Headers& headers, std::size_t maxBody);

} // namespace muster::transport::detail
