#include "documents/kms/kms_request.h"

#include "base/byte_reader.h"
#include "base/error.h"
#include "documents/detail/xml_reader.h"
#include "documents/detail/xml_signature.h"
#include "documents/kms/kms_elements.h"
#include "mikey/uid.h"

#include <QByteArray>
#include <QList>

namespace muster::documents {
namespace {

std::string ntpHex(Instant time)
{
    Bytes timestamp;
    appendInteger(timestamp, static_cast<std::uint64_t>(unixSeconds(time) + mikey::ntpSecondsIn1970), 4);
    appendInteger(timestamp, 0, 4);
    return QByteArray::fromStdString(toHex(timestamp)).toUpper().toStdString();
}

Instant fromNtpHex(const QByteArray& hex)
{
    const QByteArray timestamp = QByteArray::fromHex(hex);
    if (timestamp.size() != 8 || timestamp.toHex() != hex.toLower()) {
        throw Error(ErrorCode::Malformed, "The time in the KMS request is not an NTP timestamp of 16 hex digits.");
    }
    const std::uint64_t ntp = ByteReader(asBytes(timestamp.toStdString()), "The time").integer(8);
    return std::chrono::floor<std::chrono::seconds>(mikey::fromNtpTimestamp(ntp));
}

QByteArrayList kmsPathParts(std::string_view text)
{
    text = text.substr(0, text.find('?'));
    const std::size_t root = text.find(std::string(kmsRootPath) + '/');
    if (root == std::string_view::npos) {
        return {};
    }
    QByteArrayList parts =
        QByteArray::fromStdString(std::string(text.substr(root + kmsRootPath.size() + 1))).split('/');
    if (parts.constLast().isEmpty()) {
        parts.removeLast();
    }
    return parts;
}

} // namespace

std::string writeKmsPath(const KmsPath& path)
{
    std::string text(kmsRootPath);
    if (path.kind == KmsPath::Kind::Init) {
        return text + "/init";
    }
    text += "/keyprov";
    if (!path.userUri.empty()) {
        text += '/' + QByteArray::fromStdString(path.userUri).toPercentEncoding().toStdString();
        if (path.time) {
            text += '/' + ntpHex(*path.time);
        }
    }
    return text;
}

KmsPath readKmsPath(std::string_view text)
{
    const QByteArrayList parts = kmsPathParts(text);
    if (parts == QByteArrayList{"init"}) {
        return {};
    }
    if (parts.value(0) != "keyprov" || parts.size() > 3) {
        throw Error(ErrorCode::NotFound, "The KMS has no such request.", "It answers init and keyprov.");
    }
    KmsPath path;
    path.kind = KmsPath::Kind::KeyProv;
    path.userUri = QByteArray::fromPercentEncoding(parts.value(1)).toStdString();
    if (parts.size() == 3) {
        path.time = fromNtpHex(parts[2]);
    }
    return path;
}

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
