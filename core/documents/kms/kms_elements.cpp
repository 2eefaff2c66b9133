#include "documents/kms/kms_elements.h"

#include "documents/detail/xml_encryption.h"
#include "documents/detail/xml_reader.h"
#include "documents/detail/xml_signature.h"
#include "documents/detail/xml_values.h"

namespace muster::documents::detail {
namespace {

constexpr std::string_view kmsContentId = "xmldoc";

constexpr std::string_view schemaInstanceNamespace = "http://www.w3.org/2001/XMLSchema-instance";
constexpr std::string_view hashedUidFormat = "2";
constexpr std::string_view rfc6509Parameters = "1";

void writeUserKey(XmlWriter& xml, std::string_view name, ByteView key, const ProtectionKeys* wrapping)
{
    xml.open(name).attribute("xsi:type", wrapping != nullptr ? "EncKeyContentType" : "KeyContentType");
    if (wrapping != nullptr) {
        writeWrappedKey(xml, key, *wrapping);
    } else {
        xml.text(asText(crypto::SecretBytes::adopt(toHex(key)).reveal()));
    }
    xml.close();
}

// Some KMSs leave out `xsi:type`, so it is the content that tells whether a key is wrapped.
crypto::SecretBytes userKeyIn(const XmlElement& element, const ProtectionKeys* wrapping)
{
    return element.children().empty() ? crypto::SecretBytes::adopt(hexIn(element)) : unwrapKeyIn(element, wrapping);
}

// The SSK is an integer, which may come without its leading zeros, and so with an odd number of digits.
crypto::Ssk sskIn(const XmlElement& element, const ProtectionKeys* wrapping)
{
    const crypto::SecretBytes digits = element.children().empty()
                                           ? element.secretValue()
                                           : crypto::SecretBytes::adopt(toHex(unwrapKeyIn(element, wrapping).reveal()));
    crypto::SecretBytes padded(2 * crypto::Ssk::size);
    if (digits.empty() || digits.size() > padded.size()) {
        throw Error(ErrorCode::InvalidKey, "The key set's SSK is empty, or longer than 256 bits.");
    }
    std::ranges::fill(padded.writable(), '0');
    std::ranges::copy(digits.reveal(), padded.writable().last(digits.size()).begin());
    return crypto::Ssk(crypto::SecretBytes::adopt(fromHex(asText(padded.reveal()))).reveal());
}

mikey::Uid uidIn(const XmlElement& element)
{
    mikey::Uid uid{};
    const Bytes octets = element.value().size() == 2 * uid.size() ? hexIn(element) : base64In(element);
    if (octets.size() != uid.size()) {
        element.refuse("does not have 32 octets");
    }
    std::ranges::copy(octets, uid.begin());
    return uid;
}

} // namespace

XmlWriter startKmsContent(std::string_view name, std::string_view version, const KmsEnvelope& envelope)
{
    XmlWriter xml(XmlWriter::Fragment);
    xml.open(name).attribute("xmlns", kmsNamespace).attribute("Id", kmsContentId).attribute("Version", version);
    xml.element("UserUri", envelope.userUri).element("KmsUri", envelope.kmsUri);
    xml.element("Time", dateTimeText(fromUnixSeconds(unixSeconds(envelope.time))));
    if (!envelope.clientId.empty()) {
        xml.element("ClientId", envelope.clientId);
    }
    xml.element("ClientReqUrl", envelope.requestUrl);
    return xml;
}

crypto::SecretBytes finishKmsDocument(XmlWriter& content, std::string_view name, std::string_view userUri,
                                      const TransportKeys* keys, bool signedRoot)
{
    const crypto::SecretBytes inner = content.finishSecret();
    XmlWriter xml;
    if (keys != nullptr || signedRoot) {
        xml.open("Signed" + std::string(name)).attribute("xmlns", kmsNamespace);
    }
    xml.markup(asText(inner.reveal()));
    if (keys != nullptr) {
        // The content inherits nothing that it does not declare itself, so it has the same canonical form alone.
        const XmlElement alone = parseXml(asText(inner.reveal()), "The KMS document", largeDocument);
        writeSignature(xml, '#' + std::string(kmsContentId), crypto::sha256(canonicalForm(alone.node()).reveal()),
                       keys->forSigning(userUri));
    }
    return xml.finishSecret();
}

XmlElement kmsContentOf(const XmlElement& root, std::string_view name)
{
    if (root.is(kmsNamespace, name)) {
        return root;
    }
    expectRoot(root, kmsNamespace, "Signed" + std::string(name));
    return root.child(name);
}

KmsEnvelope readKmsEnvelope(const XmlElement& content)
{
    const XmlElement time = content.child("Time");
    const std::optional<XmlElement> clientId = content.find("ClientId");
    return {.userUri = content.child("UserUri").value(),
            .kmsUri = content.child("KmsUri").value(),
            .time = toInstant(time, time.value()),
            .requestUrl = content.child("ClientReqUrl").value(),
            .clientId = clientId ? clientId->value() : std::string()};
}

std::string_view pathOfKmsUrl(std::string_view url)
{
    constexpr std::string_view beforeHost = "://";
    const std::size_t host = url.find(beforeHost);
    if (url.starts_with('/') || host == std::string_view::npos) {
        return url;
    }
    return url.substr(std::min(url.find('/', host + beforeHost.size()), url.size()));
}

void expectKmsUri(const XmlElement& element, std::string_view kmsUri)
{
    if (element.child("KmsUri").value() != kmsUri) {
        throw Error(ErrorCode::UnknownKms,
                    std::string(element.subject()) + " names another KMS than " + std::string(kmsUri) + '.',
                    "Check that the radio is enrolled at this site.");
    }
}

void expectRecent(const XmlElement& content, Instant sent, Instant now)
{
    if (std::chrono::abs(now - sent) > kmsTimeTolerance) {
        throw Error(ErrorCode::Replayed,
                    std::string(content.subject()) + " is dated " + dateTimeText(sent) + ", too far from now.",
                    "Check that the clocks of the radio and the site agree.");
    }
}

void writeKmsCertificate(XmlWriter& xml, const mikey::KmsCertificate& certificate)
{
    xml.open("KmsCertificate").attribute("Version", "1.1.0").attribute("Role", "Root");
    xml.element("KmsUri", certificate.uri).element("UserIdFormat", hashedUidFormat);
    xml.element("UserKeyPeriod", std::to_string(certificate.keyPeriod));
    xml.element("UserKeyOffset", std::to_string(certificate.keyOffset));
    xml.element("PubEncKey", toHex(certificate.pubEncKey.bytes()));
    xml.element("PubAuthKey", toHex(certificate.pubAuthKey.bytes()));
    xml.element("ParameterSet", rfc6509Parameters).close();
}

XmlElement kmsCertificateIn(const XmlElement& response)
{
    const XmlElement init = response.child("KmsMessage").child("KmsInit");
    return init.find("SignedKmsCertificate").value_or(init).child("KmsCertificate");
}

mikey::KmsCertificate readKmsCertificate(const XmlElement& element)
{
    const auto parameters = element.find("ParameterSet");
    if (element.child("UserIdFormat").value() != hashedUidFormat ||
        (parameters && parameters->value() != rfc6509Parameters)) {
        throw Error(ErrorCode::Unsupported, "The KMS does not use UserIdFormat 2 with ParameterSet 1.");
    }
    const auto period = integerIn<std::uint64_t>(element.child("UserKeyPeriod"));
    if (period == 0) {
        element.refuse("has a key period of no length");
    }
    return {.uri = element.child("KmsUri").value(),
            .keyPeriod = period,
            .keyOffset = integerIn<std::uint64_t>(element.child("UserKeyOffset")),
            .pubEncKey = crypto::SakkePublicKey(hexIn(element.child("PubEncKey"))),
            .pubAuthKey = crypto::EccsiPublicKey(hexIn(element.child("PubAuthKey")))};
}

void writeKmsKeySet(XmlWriter& xml, const mikey::KeySet& keySet, std::string_view kmsUri,
                    const ProtectionKeys* wrapping)
{
    xml.open("KmsKeySet").attribute("xmlns:xsi", schemaInstanceNamespace).attribute("Version", "1.1.0");
    xml.element("KmsUri", kmsUri).element("UserUri", keySet.uri).element("UserID", toBase64(keySet.uid));
    xml.element("KeyPeriodNo", std::to_string(keySet.periodNumber));
    writeUserKey(xml, "UserDecryptKey", keySet.rsk.reveal(), wrapping);
    writeUserKey(xml, "UserSigningKeySSK", keySet.ssk.reveal(), wrapping);
    writeUserKey(xml, "UserPubTokenPVT", keySet.pvt, wrapping);
    xml.close();
}

std::vector<XmlElement> kmsKeySetsIn(const XmlElement& response)
{
    return response.child("KmsMessage").child("KmsKeyProv").children("KmsKeySet");
}

mikey::KeySet readKmsKeySet(const XmlElement& element, const ProtectionKeys* wrapping)
{
    mikey::KeySet keySet{.uri = element.child("UserUri").value(),
                         .uid = uidIn(element.child("UserID")),
                         .periodNumber = integerIn<std::uint64_t>(element.child("KeyPeriodNo")),
                         .rsk = crypto::Rsk(userKeyIn(element.child("UserDecryptKey"), wrapping).reveal()),
                         .ssk = sskIn(element.child("UserSigningKeySSK"), wrapping),
                         .pvt = copyOf(userKeyIn(element.child("UserPubTokenPVT"), wrapping).reveal())};
    if (keySet.pvt.size() != crypto::eccsiPointSize) {
        throw Error(ErrorCode::InvalidKey, "The key set's PVT does not have the size of a point.");
    }
    return keySet;
}

} // namespace muster::documents::detail
