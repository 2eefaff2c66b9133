#include "documents/kms/kms_request.h"

#include "documents/detail/xml_parser.h"
#include "documents/detail/xml_signature.h"
#include "documents/kms/kms_envelope.h"

namespace muster::documents {

std::string writeKmsRequest(const KmsEnvelope& request, const TransportKeys* keys)
{
    detail::XmlWriter content = detail::startKmsContent("KmsRequest", "1.1.0", request);
    return std::string(asText(detail::finishKmsDocument(content, "KmsRequest", request.userUri, keys, false).reveal()));
}

bool isSignedKmsRequest(std::string_view body)
{
    return !detail::stripped(body).empty() && detail::parseXml(body, "The KMS request", detail::smallDocument)
                                                  .is(detail::kmsNamespace, "SignedKmsRequest");
}

std::optional<KmsEnvelope> readKmsRequest(std::string_view body, const KmsRequestContext& context)
{
    if (detail::stripped(body).empty()) {
        if (context.keys != nullptr) {
            throw Error(ErrorCode::BadSignature, "The KMS request has no body, and so no signature.",
                        "Sign it with the transport key of the radio's enrolment.");
        }
        return std::nullopt;
    }
    const detail::XmlElement root = detail::parseXml(body, "The KMS request", detail::smallDocument);
    const detail::XmlElement content = detail::kmsContentOf(root, "KmsRequest");
    KmsEnvelope request = detail::readKmsEnvelope(content);
    if (context.keys == nullptr) {
        return request;
    }

    detail::verifySignedElement(root, content, context.keys->forSigning(request.userUri));
    detail::expectKmsUri(content, context.kmsUri);
    const std::string_view signedUrl = request.requestUrl;
    if ((context.url.starts_with('/') ? detail::pathOfKmsUrl(signedUrl) : signedUrl) != context.url) {
        throw Error(ErrorCode::Replayed, "The KMS request was signed for another URL than it was sent to.");
    }
    detail::expectRecent(content, request.time, context.now);
    return request;
}

} // namespace muster::documents
