#include "client/protected_body.h"

#include "documents/common/service_names.h"
#include "documents/protection/signatures.h"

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

} // namespace muster::client
