#include "tests/handset/xml.h"

#include "crypto/aes.h"
#include "crypto/kdf.h"
#include "transport/url.h"

#include <QRegularExpression>

#include <libxml/c14n.h>
#include <libxml/parser.h>
#include <libxml/xpathInternals.h>

namespace muster::tests::handset {
namespace {

constexpr auto prefixes = std::to_array<std::pair<const char*, const char*>>({
    {"aff", "urn:3gpp:ns:mcpttPresInfo:1.0"},
    {"cp", "urn:ietf:params:xml:ns:common-policy"},
    {"diff", "urn:ietf:params:xml:ns:xcap-diff"},
    {"ds", "http://www.w3.org/2000/09/xmldsig#"},
    {"enc", "http://www.w3.org/2001/04/xmlenc#"},
    {"gi", "urn:3gpp:ns:mcpttGroupInfo:1.0"},
    {"gk", "urn:3gpp:ns:mcpttGKTP:1.0"},
    {"info", "urn:3gpp:ns:mcpttInfo:1.0"},
    {"init", "urn:3gpp:mcptt:mcpttUEinitConfig:1.0"},
    {"kms", "urn:3gpp:ns:mcsecKMSInterface:1.0"},
    {"ls", "urn:oma:xml:poc:list-service"},
    {"pidf", "urn:ietf:params:xml:ns:pidf"},
    {"rg", "urn:3gpp:ns:preconfiguredRegroup:1.0"},
    {"sc", "urn:3gpp:ns:mcpttServiceConfig:1.0"},
    {"sig", "urn:3gpp:ns:mcpttSignedDoc:1.0"},
    {"ue", "urn:3gpp:mcptt:mcpttUEConfig:1.0"},
    {"up", "urn:3gpp:mcptt:user-profile:1.0"},
});

constexpr const char* signaturesType = "application/vnd.3gpp.mcptt-signed+xml";
constexpr std::size_t ivSize = 12;

const xmlChar* xmlText(const char* text)
{
    return reinterpret_cast<const xmlChar*>(text);
}

std::string takeText(xmlChar* text)
{
    std::string copy = text != nullptr ? reinterpret_cast<const char*>(text) : "";
    xmlFree(text);
    return copy;
}

bool isXml(const transport::BodyPart& part)
{
    return transport::leadingToken(part.contentType).ends_with("+xml") && !part.hasType(signaturesType);
}

std::string digestOf(const transport::BodyPart& part)
{
    return toBase64(crypto::sha256(asBytes(part.content)));
}

} // namespace

void require(bool condition, const std::string& otherwise)
{
    if (!condition) {
        throw Error(ErrorCode::Refused, otherwise);
    }
}

Xml::Xml(const std::string& text)
    : Xml(std::shared_ptr<xmlDoc>(
          xmlReadMemory(text.data(), static_cast<int>(text.size()), nullptr, nullptr, XML_PARSE_NONET), xmlFreeDoc))
{
}

Xml::Xml(std::shared_ptr<xmlDoc> document)
    : m_document(std::move(document)), m_node(xmlDocGetRootElement(m_document.get()))
{
    require(m_node != nullptr, "A document is not well-formed.");
}

std::vector<Xml> Xml::all(const std::string& path) const
{
    const std::shared_ptr<xmlXPathContext> context(xmlXPathNewContext(m_document.get()), xmlXPathFreeContext);
    for (const auto& [prefix, name] : prefixes) {
        xmlXPathRegisterNs(context.get(), xmlText(prefix), xmlText(name));
    }
    const std::shared_ptr<xmlXPathObject> found(xmlXPathNodeEval(m_node, xmlText(path.c_str()), context.get()),
                                                xmlXPathFreeObject);
    require(found != nullptr, "This is no XPath: " + path);
    std::vector<Xml> nodes;
    for (int index = 0; found->nodesetval != nullptr && index < found->nodesetval->nodeNr; ++index) {
        nodes.push_back({m_document, found->nodesetval->nodeTab[index]});
    }
    return nodes;
}

std::vector<std::string> Xml::texts(const std::string& path) const
{
    std::vector<std::string> values;
    std::ranges::transform(all(path), std::back_inserter(values),
                           [](const Xml& found) { return takeText(xmlNodeGetContent(found.m_node)); });
    return values;
}

std::string Xml::text(const std::string& path) const
{
    const std::vector<std::string> values = texts(path);
    if (values.empty()) {
        throw Error(ErrorCode::Malformed, "There is no " + path + " in " + canonical());
    }
    return values.front();
}

std::string Xml::canonical() const
{
    const std::shared_ptr<xmlXPathContext> context(xmlXPathNewContext(m_document.get()), xmlXPathFreeContext);
    const std::shared_ptr<xmlXPathObject> subtree(
        xmlXPathNodeEval(m_node, xmlText(".//. | .//@* | .//namespace::*"), context.get()), xmlXPathFreeObject);
    xmlChar* text = nullptr;
    xmlC14NDocDumpMemory(m_document.get(), subtree->nodesetval, XML_C14N_1_0, nullptr, 0, &text);
    return takeText(text);
}

void Xml::setValue(const std::string& value) const
{
    xmlSetNsProp(m_node->parent, m_node->ns, m_node->name, xmlText(value.c_str()));
}

void Xml::replaceWith(const std::string& content) const
{
    xmlNode* nodes = nullptr;
    require(xmlParseInNodeContext(m_node->parent, content.data(), static_cast<int>(content.size()), XML_PARSE_NONET,
                                  &nodes) == XML_ERR_OK,
            "This is no XML content: " + content);
    xmlAddChildList(m_node->parent, nodes);
    xmlUnlinkNode(m_node);
    xmlFreeNode(m_node);
}

Protection::Protection(const std::string& user, crypto::Random& random)
    : m_random(&random),
      m_csk(random.secret<mikey::SymmetricKey>()),
      m_cskId(mikey::KeyId::fresh(mikey::Purpose::Csk, random)),
      m_keyName(toBase64(m_cskId.bytes()))
{
    const auto derive = [&](std::uint8_t functionCode) {
        return copyOf(crypto::kdf(m_csk.reveal(), functionCode, {asBytes(user), m_cskId.bytes()}).reveal().last(16));
    };
    m_confidentialityKey = derive(0x51);
    m_integrityKey = derive(0x52);
}

std::string Protection::keyInfo() const
{
    return R"(<KeyInfo xmlns="http://www.w3.org/2000/09/xmldsig#"><KeyName>)" + m_keyName + "</KeyName></KeyInfo>";
}

std::string Protection::element(const std::string& name, const std::string& wrapper, const std::string& value) const
{
    const std::string content = "<mcptt" + wrapper + '>' + value + "</mcptt" + wrapper + '>';
    if (m_random == nullptr) {
        return '<' + name + R"( type="Normal">)" + content + "</" + name + '>';
    }
    Bytes cipher = m_random->bytes(ivSize);
    append(cipher, crypto::aesGcmSeal(m_confidentialityKey, cipher, asBytes(content)));
    return '<' + name +
           R"( type="Encrypted"><EncryptedData xmlns="http://www.w3.org/2001/04/xmlenc#" )"
           R"(Type="http://www.w3.org/2001/04/xmlenc#Content">)"
           R"(<EncryptionMethod Algorithm="http://www.w3.org/2009/xmlenc11#aes128-gcm"/>)" +
           keyInfo() + "<CipherData><CipherValue>" + toBase64(cipher) +
           "</CipherValue></CipherData></EncryptedData></" + name + '>';
}

std::string Protection::uri(const std::string& value) const
{
    if (m_random == nullptr) {
        return value;
    }
    const Bytes iv = m_random->bytes(ivSize);
    return "sip:" + toBase64(crypto::aesGcmSeal(m_confidentialityKey, iv, asBytes(value))) + ";iv=" + toBase64(iv) +
           ";key-id=" + m_keyName + ";alg=128-aes-gcm@mc1-encryption.3gppnetwork.org";
}

std::string Protection::signatureOf(const transport::BodyPart& part) const
{
    const std::string start =
        R"(<Signature xmlns="http://www.w3.org/2000/09/xmldsig#"><SignedInfo>)"
        R"(<CanonicalizationMethod Algorithm="http://www.w3.org/TR/2001/REC-xml-c14n-20010315"/>)"
        R"(<SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#hmac-sha256"/><Reference URI="cid:)" +
        part.contentId + R"("><DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/><DigestValue>)" +
        digestOf(part) + "</DigestValue></Reference></SignedInfo>";
    const std::string signedInfo = Xml(start + "</Signature>").all("ds:SignedInfo").at(0).canonical();
    return start + "<SignatureValue>" + toBase64(crypto::hmacSha256(m_integrityKey, asBytes(signedInfo)).reveal()) +
           "</SignatureValue>" + keyInfo() + "</Signature>";
}

void Protection::sign(transport::SipMessage& message, std::vector<transport::BodyPart> parts) const
{
    const std::string declaration = R"(<?xml version="1.0" encoding="UTF-8"?>)";
    std::string signatures;
    for (transport::BodyPart& part : parts) {
        if (!isXml(part)) {
            continue;
        }
        part.content.insert(0, declaration);
        if (m_random != nullptr) {
            part.contentId = toHex(m_random->bytes(4)) + "@handset.invalid";
            signatures += signatureOf(part);
        }
    }
    if (!signatures.empty()) {
        parts.push_back({.contentType = signaturesType,
                         .content = declaration + R"(<signatures xmlns="urn:3gpp:ns:mcpttSignedDoc:1.0">)" +
                                    signatures + "</signatures>"});
    }
    transport::setBodyParts(message, parts);
}

void Protection::verify(const transport::BodyPart& part, const Xml& signatures) const
{
    const auto covers = [&](const Xml& signature) {
        const Xml info = signature.all("ds:SignedInfo").at(0);
        return transport::percentDecode(info.text("ds:Reference/@URI")) == "cid:" + part.contentId &&
               info.text("ds:Reference/ds:DigestValue") == digestOf(part) &&
               signature.text("ds:KeyInfo/ds:KeyName") == m_keyName &&
               signature.text("ds:SignatureValue") ==
                   toBase64(crypto::hmacSha256(m_integrityKey, asBytes(info.canonical())).reveal());
    };
    require(std::ranges::any_of(signatures.all("/sig:signatures/ds:Signature"), covers),
            "No signature under the expected CSK covers " + part.content);
}

std::string Protection::plaintextOf(const std::string& keyName, ByteView iv, ByteView sealed) const
{
    require(keyName == m_keyName, "Something is encrypted under the unexpected key " + keyName + '.');
    return std::string(asText(crypto::aesGcmOpen(m_confidentialityKey, iv, sealed).reveal()));
}

void Protection::decrypt(const Xml& body) const
{
    for (const Xml& data : body.all("//enc:EncryptedData")) {
        const Bytes cipher = fromBase64(data.text("enc:CipherData/enc:CipherValue"));
        require(cipher.size() > ivSize, "A CipherValue is too short.");
        data.replaceWith(plaintextOf(data.text("ds:KeyInfo/ds:KeyName"), ByteView(cipher).first(ivSize),
                                     ByteView(cipher).subspan(ivSize)));
    }
    static const QRegularExpression form("^sip:([^;]+);iv=([^;]+);key-id=([^;]+);alg=128-aes-gcm@");
    for (const Xml& attribute : body.all("//@*[contains(., '@mc1-encryption.3gppnetwork.org')]")) {
        const QRegularExpressionMatch match = form.match(QString::fromStdString(attribute.text()));
        const auto field = [&](int number) { return match.captured(number).toStdString(); };
        attribute.setValue(plaintextOf(field(3), fromBase64(field(2)), fromBase64(field(1))));
    }
}

Bodies Protection::open(const transport::SipMessage& message) const
{
    const std::vector<transport::BodyPart> parts = transport::bodyPartsOf(message);
    const transport::BodyPart* signatures = transport::findPart(parts, signaturesType);
    Bodies bodies;
    for (const transport::BodyPart& part : parts) {
        if (!isXml(part)) {
            continue;
        }
        require((signatures != nullptr) == (m_random != nullptr), "The protection is not that of the request.");
        if (signatures != nullptr) {
            verify(part, Xml(signatures->content));
        }
        decrypt(bodies.emplace(transport::leadingToken(part.contentType), part.content).first->second);
    }
    return bodies;
}

} // namespace muster::tests::handset
