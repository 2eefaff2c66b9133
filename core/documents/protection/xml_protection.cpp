#include "documents/protection/xml_protection.h"

#include "base/byte_reader.h"
#include "crypto/aes.h"
#include "documents/detail/xml_encryption.h"
#include "documents/detail/xml_reader.h"
#include "documents/detail/xml_signature.h"
#include "documents/detail/xml_values.h"

#include <QByteArray>

#include <map>
#include <set>

namespace muster::documents {
namespace {

constexpr std::string_view encryptedUriScheme = "sip:";
constexpr std::string_view encryptedUriHost = "@mc1-encryption.3gppnetwork.org";
constexpr std::string_view encryptedUriAlgorithm = "128-aes-gcm";

std::string_view encryptedUriParameter(std::string_view userPart, const std::string& name)
{
    const std::string marker = ';' + name + '=';
    const std::size_t start = userPart.find(marker);
    if (start == std::string_view::npos) {
        throw Error(ErrorCode::CannotDecrypt, "An encrypted URI has no parameter " + name + '.');
    }
    const std::string_view rest = userPart.substr(start + marker.size());
    return rest.substr(0, rest.find(';'));
}

bool isEncryptedUri(std::string_view value)
{
    return value.starts_with(encryptedUriScheme) && value.ends_with(encryptedUriHost);
}

using detail::XmlElement;

constexpr std::string_view signaturesNamespace = "urn:3gpp:ns:mcpttSignedDoc:1.0";
constexpr std::string_view contentIdScheme = "cid:";
constexpr std::size_t fewestMacBitsInSip = 128;
constexpr std::size_t mostSignatures = 16;

std::string bareContentId(std::string_view id)
{
    id = detail::stripped(id);
    return std::string(id.starts_with('<') && id.ends_with('>') ? id.substr(1, id.size() - 2) : id);
}

std::vector<XmlElement> signaturesIn(std::string_view body)
{
    const XmlElement root = detail::parseXml(body, "The signed message", detail::smallDocument);
    detail::expectRoot(root, signaturesNamespace, "signatures");
    std::vector<XmlElement> signatures = root.children(detail::signatureNamespace, "Signature");
    if (signatures.empty() || signatures.size() > mostSignatures) {
        root.refuse(signatures.empty() ? "holds no signature" : "holds too many signatures");
    }
    return signatures;
}

std::string contentIdNamedBy(const XmlElement& reference)
{
    const std::string uri = reference.requiredAttribute("URI");
    if (!uri.starts_with(contentIdScheme) || reference.find("Transforms")) {
        reference.refuse("is not for the octets of a part");
    }
    return QByteArray::fromPercentEncoding(QByteArray::fromStdString(uri.substr(contentIdScheme.size()))).toStdString();
}

std::map<std::string, std::string_view> byContentId(const std::vector<SignedPart>& parts)
{
    std::map<std::string, std::string_view> octets;
    for (const SignedPart& part : parts) {
        const std::string id = bareContentId(part.contentId);
        if (id.empty() || !octets.emplace(id, part.octets).second) {
            throw Error(ErrorCode::BadSignature, "An XML part of the signed message has no Content-ID of its own.");
        }
    }
    return octets;
}

} // namespace

std::string encryptUri(std::string_view uri, const Encryption& encryption)
{
    if (!encryption) {
        return std::string(uri);
    }
    const Bytes iv = encryption.random().bytes(detail::encryptionIvSize);
    return std::string(encryptedUriScheme)
        .append(toBase64(crypto::aesGcmSeal(detail::contentKeyOf(encryption.keys()), iv, asBytes(uri))))
        .append(";iv=" + toBase64(iv))
        .append(";key-id=" + encryption.keys().keyName())
        .append(";alg=")
        .append(encryptedUriAlgorithm)
        .append(encryptedUriHost);
}

std::string decryptUri(std::string_view value, const ProtectionKeys* keys)
{
    if (!isEncryptedUri(value)) {
        return std::string(value);
    }
    value.remove_prefix(encryptedUriScheme.size());
    value.remove_suffix(encryptedUriHost.size());
    const ByteView key = detail::contentKeyOf(detail::requireKeyNamed(keys, encryptedUriParameter(value, "key-id")));
    return detail::failingAs(ErrorCode::CannotDecrypt, [&] {
        const Bytes iv = fromBase64(encryptedUriParameter(value, "iv"));
        if (encryptedUriParameter(value, "alg") != encryptedUriAlgorithm || iv.size() != detail::encryptionIvSize) {
            throw Error(ErrorCode::CannotDecrypt, "An encrypted URI does not use AES-128-GCM with an IV of 96 bits.");
        }
        return std::string(asText(crypto::aesGcmOpen(key, iv, fromBase64(value.substr(0, value.find(';')))).reveal()));
    });
}

std::string writeSignatures(const std::vector<SignedPart>& parts, const ProtectionKeys& keys)
{
    detail::XmlWriter xml;
    xml.open("signatures").attribute("xmlns", signaturesNamespace);
    for (const SignedPart& part : parts) {
        const QByteArray id = QByteArray::fromStdString(bareContentId(part.contentId)).toPercentEncoding("@");
        detail::writeSignature(xml, std::string(contentIdScheme) + id.toStdString(),
                               crypto::sha256(asBytes(part.octets)), keys);
    }
    return xml.finish();
}

std::uint32_t readSigningKeyId(std::string_view signatures)
{
    return detail::failingAs(ErrorCode::BadSignature, [&] {
        const Bytes name = detail::base64In(signaturesIn(signatures).front().child("KeyInfo").child("KeyName"));
        ByteReader reader(name, "The name of the signing key");
        const std::uint32_t id = reader.u32();
        reader.expectEnd();
        return id;
    });
}

void verifySignatures(std::string_view signatures, const std::vector<SignedPart>& parts, const ProtectionKeys& keys)
{
    const std::map<std::string, std::string_view> octets = byContentId(parts);
    std::set<std::string> covered;
    detail::failingAs(ErrorCode::BadSignature, [&] {
        for (const XmlElement& signature : signaturesIn(signatures)) {
            for (const XmlElement& reference : detail::verifiedReferences(signature, keys, fewestMacBitsInSip)) {
                const auto part = octets.find(contentIdNamedBy(reference));
                if (part == octets.end() || !covered.insert(part->first).second) {
                    reference.refuse("is for a part that is missing, or is signed twice");
                }
                detail::verifyDigest(reference, asBytes(part->second));
            }
        }
    });
    if (covered.size() != octets.size()) {
        throw Error(ErrorCode::BadSignature, "The signed message has an XML part that no signature covers.");
    }
}

} // namespace muster::documents
