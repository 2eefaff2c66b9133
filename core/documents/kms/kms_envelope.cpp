#include "documents/kms/kms_envelope.h"

#include "documents/detail/canonical_xml.h"
#include "documents/detail/xml_parser.h"
#include "documents/detail/xml_signature.h"
#include "documents/detail/xml_values.h"

namespace muster::documents::detail {
namespace {

constexpr std::string_view kmsContentId = "xmldoc";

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

} // namespace muster::documents::detail
