#include "documents/detail/xml_signature.h"

#include "documents/detail/libxml.h"
#include "documents/detail/xml_reader.h"
#include "documents/detail/xml_values.h"

#include <QStringList>

#include <libxml/c14n.h>

namespace muster::documents::detail {
namespace {

constexpr std::string_view exclusiveXml = "http://www.w3.org/2001/10/xml-exc-c14n#";
constexpr qsizetype mostInclusivePrefixes = 32;

struct NodeSubset {
    const xmlNode* apex;
    const xmlNode* omitted;
};

int isInSubset(void* context, xmlNode* node, xmlNode* parent)
{
    const auto* subset = static_cast<const NodeSubset*>(context);
    // Namespaces and attributes, which are not laid out as nodes, go with their element.
    const xmlNode* next = node != nullptr && node->type == XML_ELEMENT_NODE ? node : parent;
    while (next != nullptr && next != subset->apex && next != subset->omitted) {
        next = next->parent;
    }
    return next == subset->apex ? 1 : 0;
}

int appendCanonical(void* context, const char* octets, int count) noexcept
{
    try {
        static_cast<crypto::SecretBytes*>(context)->append(asBytes({octets, static_cast<std::size_t>(count)}));
        return count;
    } catch (const std::bad_alloc&) {
        return -1;
    }
}

xmlC14NMode modeOf(Canonicalisation::Version version)
{
    if (version == Canonicalisation::Version::Exclusive) {
        return XML_C14N_EXCLUSIVE_1_0;
    }
    return version == Canonicalisation::Version::Inclusive11 ? XML_C14N_1_1 : XML_C14N_1_0;
}

std::vector<std::string> inclusivePrefixesOf(const XmlElement& method)
{
    std::vector<std::string> prefixes;
    if (const auto list = method.find(exclusiveXml, "InclusiveNamespaces")) {
        const QStringList words =
            QString::fromStdString(list->attribute("PrefixList").value_or("")).split(u' ', Qt::SkipEmptyParts);
        if (words.size() > mostInclusivePrefixes) {
            list->refuse("lists too many prefixes");
        }
        std::ranges::transform(words, std::back_inserter(prefixes), &QString::toStdString);
    }
    return prefixes;
}

constexpr std::string_view hmacAlgorithm = "http://www.w3.org/2001/04/xmldsig-more#hmac-sha256";
constexpr std::string_view digestAlgorithm = "http://www.w3.org/2001/04/xmlenc#sha256";
constexpr std::string_view envelopedTransform = "http://www.w3.org/2000/09/xmldsig#enveloped-signature";
constexpr std::size_t wholeMacBits = 256;

[[noreturn]] void refuseSignature(const XmlElement& at, std::string_view fault)
{
    throw Error(ErrorCode::BadSignature, std::string(at.subject()) + ' ' + std::string(fault) + '.',
                "It was changed on its way, or the two ends hold different keys.");
}

std::string signedInfoFor(std::string_view referenceUri, const crypto::Digest& digest)
{
    XmlWriter xml(XmlWriter::Fragment);
    xml.open("SignedInfo").attribute("xmlns", signatureNamespace);
    xml.open("CanonicalizationMethod").attribute("Algorithm", canonicalXml10).close();
    xml.open("SignatureMethod").attribute("Algorithm", hmacAlgorithm).close();
    xml.open("Reference").attribute("URI", referenceUri);
    xml.open("DigestMethod").attribute("Algorithm", digestAlgorithm).close();
    return xml.element("DigestValue", toBase64(digest)).finish();
}

std::size_t macOctetsOf(const XmlElement& method, std::size_t fewestBits)
{
    expectAlgorithm(method, hmacAlgorithm);
    const auto length = method.find("HMACOutputLength");
    const std::size_t bits = length ? integerIn<std::size_t>(*length) : wholeMacBits;
    if (bits < fewestBits || bits > wholeMacBits || bits % 8 != 0) {
        method.refuse("asks for a length that is not allowed");
    }
    return bits / 8;
}

// A reference is never looked up: it is only compared with the nodes that hold what will be read.
const xmlNode* coveredNode(const XmlElement& reference, const XmlElement& root, const XmlElement& element)
{
    const std::optional<std::string> uri = reference.attribute("URI");
    if (uri == "") {
        return root.node()->parent;
    }
    auto named = root.withAttribute("Id");
    std::erase_if(named, [&](const auto& candidate) { return uri != '#' + candidate.second; });
    const xmlNode* node = named.size() == 1 ? named.front().first.node() : nullptr;
    if (node != root.node() && node != element.node()) {
        refuseSignature(root, "has a signature that is not for its content alone");
    }
    return node;
}

crypto::SecretBytes transformed(const xmlNode* covered, const XmlElement& reference, const XmlElement& signature)
{
    const auto list = reference.find("Transforms");
    const std::vector<XmlElement> transforms = list ? list->children("Transform") : std::vector<XmlElement>();
    auto next = transforms.begin();
    const xmlNode* omitted = nullptr;
    if (next != transforms.end() && next->attribute("Algorithm") == envelopedTransform) {
        omitted = signature.node();
        ++next;
    }
    Canonicalisation how = next != transforms.end() ? Canonicalisation::declaredBy(*next++) : Canonicalisation();
    if (next != transforms.end()) {
        list->refuse("goes on after the canonicalisation");
    }
    // A reference within the document drops comments before any transform sees them.
    how.withComments = false;
    return canonicalForm(covered, how, omitted);
}

} // namespace

Canonicalisation Canonicalisation::declaredBy(const XmlElement& method)
{
    const std::string algorithm = method.requiredAttribute("Algorithm");
    const auto isEither = [&](std::string_view plain, std::string_view commentSuffix) {
        return algorithm == plain || algorithm == std::string(plain).append(commentSuffix);
    };
    const bool comments = algorithm.ends_with("WithComments");
    if (isEither(canonicalXml10, "#WithComments")) {
        return {Version::Inclusive10, comments};
    }
    if (isEither("http://www.w3.org/2006/12/xml-c14n11", "#WithComments")) {
        return {Version::Inclusive11, comments};
    }
    if (isEither(exclusiveXml, "WithComments")) {
        return {Version::Exclusive, comments, inclusivePrefixesOf(method)};
    }
    method.refuse("names an algorithm that is not a canonicalisation");
}

crypto::SecretBytes canonicalForm(const xmlNode* apex, const Canonicalisation& how, const xmlNode* omitted)
{
    prepareLibxml();
    std::vector<std::string> prefixes = how.inclusivePrefixes;
    std::vector<xmlChar*> prefixList(prefixes.size() + 1, nullptr);
    std::ranges::transform(prefixes, prefixList.begin(),
                           [](std::string& prefix) { return reinterpret_cast<xmlChar*>(prefix.data()); });

    crypto::SecretBytes form;
    xmlOutputBuffer* output = xmlOutputBufferCreateIO(appendCanonical, nullptr, &form, nullptr);
    if (output == nullptr) {
        throw std::bad_alloc();
    }
    NodeSubset subset{apex, omitted};
    const int status = xmlC14NExecute(apex->doc, isInSubset, &subset, modeOf(how.version),
                                      prefixes.empty() ? nullptr : prefixList.data(), how.withComments ? 1 : 0, output);
    if (xmlOutputBufferClose(output) < 0 || status < 0) {
        throw Error(ErrorCode::Malformed, "The signed XML has no canonical form.");
    }
    return form;
}

void writeSignature(XmlWriter& xml, std::string_view referenceUri, const crypto::Digest& digest,
                    const ProtectionKeys& keys)
{
    const std::string signedInfo = signedInfoFor(referenceUri, digest);
    const crypto::SecretBytes canonical = canonicalForm(parseXml(signedInfo, "The signature", smallDocument).node());
    xml.open("Signature").attribute("xmlns", signatureNamespace).markup(signedInfo);
    xml.element("SignatureValue",
                toBase64(crypto::hmacSha256(keys.integrityKey().reveal(), canonical.reveal()).reveal()));
    writeKeyInfo(xml, keys);
    xml.close();
}

std::vector<XmlElement> verifiedReferences(const XmlElement& signature, const ProtectionKeys& keys,
                                           std::size_t fewestMacBits)
{
    if (const auto keyName = keyNameOf(signature); keyName && !keys.isNamed(keyName->value())) {
        refuseSignature(signature, "is signed under an unknown key");
    }
    const XmlElement signedInfo = signature.child("SignedInfo");
    const std::size_t octets = macOctetsOf(signedInfo.child("SignatureMethod"), fewestMacBits);
    const crypto::SecretBytes canonical =
        canonicalForm(signedInfo.node(), Canonicalisation::declaredBy(signedInfo.child("CanonicalizationMethod")));
    const crypto::Mac mac = crypto::hmacSha256(keys.integrityKey().reveal(), canonical.reveal());
    if (!crypto::equalInConstantTime(mac.reveal().first(octets), base64In(signature.child("SignatureValue")))) {
        refuseSignature(signature, "has a signature that does not hold");
    }
    std::vector<XmlElement> references = signedInfo.children("Reference");
    if (references.empty()) {
        signedInfo.refuse("has no <Reference>");
    }
    return references;
}

void verifyDigest(const XmlElement& reference, ByteView octets)
{
    expectAlgorithm(reference.child("DigestMethod"), digestAlgorithm);
    if (!crypto::equalInConstantTime(crypto::sha256(octets), base64In(reference.child("DigestValue")))) {
        refuseSignature(reference, "has a signature for other content than it came with");
    }
}

void verifySignedElement(const XmlElement& root, const XmlElement& element, const ProtectionKeys& keys)
{
    failingAs(ErrorCode::BadSignature, [&] {
        const auto signature = root.find(signatureNamespace, "Signature");
        if (!signature) {
            throw Error(ErrorCode::BadSignature, std::string(root.subject()) + " is not signed.",
                        "Both ends must use the transport key of the radio's enrolment.");
        }
        for (const XmlElement& reference : verifiedReferences(*signature, keys, wholeMacBits)) {
            verifyDigest(reference, transformed(coveredNode(reference, root, element), reference, *signature).reveal());
        }
    });
}

void writeKeyInfo(XmlWriter& xml, const ProtectionKeys& keys)
{
    xml.open("KeyInfo").attribute("xmlns", signatureNamespace).element("KeyName", keys.keyName()).close();
}

std::optional<XmlElement> keyNameOf(const XmlElement& signedOrEncrypted)
{
    const auto keyInfo = signedOrEncrypted.find(signatureNamespace, "KeyInfo");
    return keyInfo ? keyInfo->find("KeyName") : std::nullopt;
}

void expectAlgorithm(const XmlElement& method, std::string_view algorithm)
{
    if (method.attribute("Algorithm") != algorithm) {
        method.refuse("is not " + std::string(algorithm));
    }
}

} // namespace muster::documents::detail
