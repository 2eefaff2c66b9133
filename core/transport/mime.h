#pragma once

#include "transport/sip_message.h"

namespace muster::transport {

struct BodyPart {
    /// With any parameters.
    std::string contentType;
    /// Without angle brackets; empty if there is none.
    std::string contentId;
    /// Only a label, such as `base64`: the content is neither encoded nor decoded here.
    std::string transferEncoding;
    /// The octets as sent, which is what a signature covers.
    std::string content;

    /// Ignores case and parameters.
    bool hasType(std::string_view mediaType) const;
    bool operator==(const BodyPart&) const = default;
};

/// Sets the body and the fields that describe it. One part becomes the body itself; several become `multipart/mixed`
/// (RFC 2046 section 5.1), under a boundary that none of them contains.
void setBodyParts(Headers& fields, std::string& body, const std::vector<BodyPart>& parts);
/// For a message of SIP or HTTP.
void setBodyParts(auto& message, const std::vector<BodyPart>& parts)
{
    setBodyParts(message.headers, message.body, parts);
}

/// The parts of a multipart body, one level deep; any other body as one part; none for an empty body. Throws
/// `Malformed` or `TooLarge`.
std::vector<BodyPart> bodyPartsOf(const Headers& fields, const std::string& content);
std::vector<BodyPart> bodyPartsOf(const auto& message)
{
    return bodyPartsOf(message.headers, message.body);
}

/// The first part of that media type, or null.
const BodyPart* findPart(const std::vector<BodyPart>& parts, std::string_view mediaType);
const BodyPart* findPart(std::vector<BodyPart>&& parts, std::string_view mediaType) = delete;

} // namespace muster::transport
