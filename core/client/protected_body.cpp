#include "client/protected_body.h"

#include "documents/common/service_names.h"
#include "documents/protection/xml_protection.h"
#include "transport/sip_message.h"

namespace muster::client {
namespace {

bool needsSignature(const transport::BodyPart& part)
{
    return transport::leadingToken(part.contentType).ends_with("xml") && !part.hasType(documents::media::signatures);
}

std::vector<documents::SignedPart> xmlPartsOf(const BodyParts& parts)
{
    std::vector<documents::SignedPart> xml;
    for (const transport::BodyPart& part : parts) {
        if (needsSignature(part)) {
            xml.push_back({part.contentId, part.content});
        }
    }
    return xml;
}

constexpr std::chrono::minutes oldestStamp{5};

} // namespace

BodyParts withSignatures(BodyParts parts, const documents::ProtectionKeys& keys)
{
    int count = 0;
    for (transport::BodyPart& part : parts) {
        if (needsSignature(part)) {
            part.contentId = "p" + std::to_string(++count) + "@muster.invalid";
        }
    }
    std::string signatures = documents::writeSignatures(xmlPartsOf(parts), keys);
    parts.push_back({.contentType = std::string(documents::media::signatures), .content = std::move(signatures)});
    return parts;
}

std::optional<std::uint32_t> signingKeyIdOf(const BodyParts& parts)
{
    const transport::BodyPart* signatures = transport::findPart(parts, documents::media::signatures);
    return signatures != nullptr ? std::optional(documents::readSigningKeyId(signatures->content)) : std::nullopt;
}

void verifySignatures(const BodyParts& parts, const documents::ProtectionKeys& keys)
{
    const transport::BodyPart* signatures = transport::findPart(parts, documents::media::signatures);
    if (signatures == nullptr) {
        throw Error(ErrorCode::BadSignature, "The message is not signed.");
    }
    documents::verifySignatures(signatures->content, xmlPartsOf(parts), keys);
}

Stamper::Stamper(std::string from, std::string to, crypto::Random& random)
    : m_last{.from = std::move(from), .to = std::move(to), .run = transport::randomToken(random)}
{
}

BodyParts Stamper::stampAndSign(BodyParts parts, const std::string& request, Instant now,
                                const documents::ProtectionKeys& keys)
{
    m_last.request = request;
    m_last.time = now;
    ++m_last.sequence;
    parts.push_back({.contentType = std::string(documents::media::stamp), .content = documents::writeStamp(m_last)});
    return withSignatures(std::move(parts), keys);
}

void StampCheck::accept(const BodyParts& parts, const std::string& from, const std::string& request, Instant now)
{
    const transport::BodyPart* part = transport::findPart(parts, documents::media::stamp);
    const documents::Stamp stamp = part != nullptr ? documents::readStamp(part->content) : documents::Stamp();
    if (stamp.from != from || stamp.to != m_ownIdentity || stamp.request != request) {
        throw Error(ErrorCode::Unauthenticated, "The request is not stamped for this use.");
    }
    if (std::chrono::abs(stamp.time - now) > oldestStamp) {
        throw Error(ErrorCode::Unauthenticated, "The two clocks differ by more than five minutes.");
    }
    std::erase_if(m_last, [now](const auto& held) { return held.second.time + 2 * oldestStamp < now; });
    documents::Stamp& last = m_last[{from, stamp.run}];
    if (stamp.sequence <= last.sequence) {
        throw Error(ErrorCode::Unauthenticated, "The request has been made before, or comes after a later one.");
    }
    last = stamp;
}

} // namespace muster::client
