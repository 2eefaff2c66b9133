#include "client/server_message.h"

#include "documents/service_names.h"

namespace muster::client {
namespace {

ServerMessage readSignedParts(const BodyParts& parts, const ServiceAuthorisation& authorisation)
{
    const documents::ServiceNames& names = documents::serviceNames(authorisation.parties().service);
    if (const transport::BodyPart* notice = transport::findPart(parts, names.regroupType)) {
        return documents::readRegroupBody(notice->content, &authorisation.keys());
    }
    const transport::BodyPart* info = transport::findPart(parts, names.infoType);
    const transport::BodyPart* check = transport::findPart(parts, documents::media::radioCheck);
    if (info == nullptr || check == nullptr) {
        throw Error(ErrorCode::Unsupported, "It does not understand this kind of message.");
    }
    return Challenge{documents::readInfoBody(info->content, &authorisation.keys()).callingGroup,
                     fromBase64(check->content)};
}

} // namespace

ServerMessage openServerMessage(const transport::SipMessage& message,
                                const std::map<Service, ServiceAuthorisation>& authorisations)
{
    const BodyParts parts = transport::bodyPartsOf(message);
    const std::optional<std::uint32_t> keyId = signingKeyIdOf(parts);
    for (const auto& [service, authorisation] : authorisations) {
        if (keyId == authorisation.keys().keyId()) {
            verifySignatures(parts, authorisation.keys());
            return readSignedParts(parts, authorisation);
        }
    }
    throw Error(ErrorCode::BadSignature, "The message is not signed under its CSK.");
}

} // namespace muster::client
