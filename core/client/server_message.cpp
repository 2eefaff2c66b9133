#include "client/server_message.h"

#include "documents/common/service_names.h"
#include "mikey/i_message.h"

namespace muster::client {
namespace {

MulticastNews readMulticastNews(const documents::MbmsUsage& usage, const BodyParts& parts)
{
    MulticastNews news{.bearer = usage.announcement, .group = usage.musikFor.value_or(GroupId())};
    const transport::BodyPart* part =
        transport::findPart(parts, news.bearer ? documents::media::sdp : documents::media::mikey);
    if (part == nullptr) {
        throw Error(ErrorCode::Malformed, "The message has neither a bearer's address nor a MuSiK.");
    }
    news.message = news.bearer ? documents::readBearerSdp(part->content, *news.bearer)
                               : mikey::decodeMessage(asBytes(part->content));
    return news;
}

ServerMessage readSignedParts(const BodyParts& parts, Service service, const documents::ProtectionKeys& keys)
{
    const documents::ServiceNames& names = documents::serviceNames(service);
    if (const transport::BodyPart* notice = transport::findPart(parts, names.regroupType)) {
        return documents::readRegroupBody(notice->content, &keys);
    }
    if (const transport::BodyPart* usage = transport::findPart(parts, documents::media::mbmsUsage)) {
        return readMulticastNews(documents::readMbmsUsage(usage->content, &keys), parts);
    }
    if (const transport::BodyPart* data = transport::findPart(parts, documents::media::interworkingData)) {
        return InterSd{copyOf(asBytes(data->content))};
    }
    const transport::BodyPart* info = transport::findPart(parts, names.infoType);
    const transport::BodyPart* check = transport::findPart(parts, documents::media::radioCheck);
    if (info == nullptr || check == nullptr) {
        throw Error(ErrorCode::Unsupported, "It does not understand this kind of message.");
    }
    return Challenge{documents::readInfoBody(info->content, &keys).callingGroup, fromBase64(check->content)};
}

} // namespace

ServerMessage openServerMessage(const transport::SipMessage& message,
                                std::map<Service, ServiceAuthorisation>& authorisations)
{
    const BodyParts parts = transport::bodyPartsOf(message);
    const std::optional<Service> asserted = documents::serviceOfIcsi(message.headers.value("P-Asserted-Service"));
    if (parts.size() == 1 && parts.front().hasType(documents::media::mikey) && asserted &&
        authorisations.contains(*asserted)) {
        return CskDownload{*asserted, mikey::decodeMessage(asBytes(parts.front().content))};
    }
    for (auto& [service, authorisation] : authorisations) {
        if (const documents::ProtectionKeys* keys = authorisation.verify(parts)) {
            return readSignedParts(parts, service, *keys);
        }
    }
    throw Error(ErrorCode::BadSignature, "The message is not signed under its CSK.");
}

} // namespace muster::client
