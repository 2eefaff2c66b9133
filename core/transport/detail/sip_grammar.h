#pragma once

#include "transport/sip_fields.h"

/// GNU oSIP's parsers, one field at a time. Its parser for whole messages is not used, because it takes multipart
/// bodies apart and writes URIs anew, while signatures and identities depend on the octets as sent.
namespace muster::transport::detail {

bool isUri(const std::string& text);
std::optional<CSeq> readCSeq(const std::string& text);

/// The first part that RFC 3261 section 8.1.1 demands of a request and that is missing, repeated or malformed.
std::optional<std::string_view> faultyPartOf(const SipMessage& message);

} // namespace muster::transport::detail
