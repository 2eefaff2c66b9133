#include "documents/detail/xml_reader.h"

#include "documents/common/utf8.h"
#include "documents/detail/libxml.h"
#include "documents/detail/xml_writer.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>

#include <set>

namespace muster::documents::detail {
namespace {

std::string textOfAttribute(const xmlAttr& attribute)
{
    std::string text;
    for (const xmlNode* piece = attribute.children; piece != nullptr; piece = piece->next) {
        text += viewOf(piece->content);
    }
    return text;
}

constexpr int deepestNesting = 32;
constexpr int mostNamespacesInScope = 32;
constexpr int mostAttributesInTag = 64;
constexpr int mostTagsAndAttributes = 500'000;

enum class ParserStop { None, Dtd, Nesting };

void stopParser(xmlParserCtxt* parser, ParserStop why)
{
    *static_cast<ParserStop*>(parser->_private) = why;
    xmlStopParser(parser);
}

void onDtd(void* context, const xmlChar* /*name*/, const xmlChar* /*publicId*/, const xmlChar* /*systemId*/)
{
    stopParser(static_cast<xmlParserCtxt*>(context), ParserStop::Dtd);
}

void onStartTag(void* context, const xmlChar* name, const xmlChar* prefix, const xmlChar* uri, int namespaceCount,
                const xmlChar** namespaces, int attributeCount, int defaultedCount, const xmlChar** attributes)
{
    auto* parser = static_cast<xmlParserCtxt*>(context);
    xmlSAX2StartElementNs(context, name, prefix, uri, namespaceCount, namespaces, attributeCount, defaultedCount,
                          attributes);
    int inScope = 0;
    for (const xmlNode* node = parser->node; node != nullptr && node->type == XML_ELEMENT_NODE; node = node->parent) {
        for (const xmlNs* declared = node->nsDef; declared != nullptr; declared = declared->next) {
            ++inScope;
        }
    }
    if (parser->nodeNr > deepestNesting || inScope > mostNamespacesInScope) {
        stopParser(parser, ParserStop::Nesting);
    }
}

// libxml2 compares a tag's attributes pairwise before any callback can stop it, so they are counted beforehand. No
// `<` can stand inside a tag, and each attribute has a quote after its `=`.
bool hasTooMuchMarkup(std::string_view xml)
{
    int total = 0;
    int inTag = 0;
    char previous = 0;
    for (const char c : xml) {
        if (c == '<') {
            inTag = 0;
            ++total;
        } else if (previous == '=' && (c == '"' || c == '\'')) {
            ++total;
            if (++inTag > mostAttributesInTag) {
                return true;
            }
        }
        previous = static_cast<unsigned char>(c) > ' ' ? c : previous;
    }
    return total > mostTagsAndAttributes;
}

[[noreturn]] void refuseDocument(ErrorCode code, std::string_view subject, const std::string& fault)
{
    throw Error(code, std::string(subject) + ' ' + fault + '.');
}

std::string_view screened(std::string_view xml, std::string_view subject, std::size_t maxSize)
{
    if (xml.size() > maxSize) {
        refuseDocument(ErrorCode::TooLarge, subject, "is longer than " + std::to_string(maxSize) + " octets");
    }
    xml = stripped(withoutByteOrderMark(xml));
    // These two leave libxml2 no other encoding to detect.
    if (!xml.starts_with('<') || xml.find('\0') != std::string_view::npos) {
        refuseDocument(ErrorCode::Malformed, subject, "is not XML in UTF-8");
    }
    if (hasTooMuchMarkup(xml)) {
        refuseDocument(ErrorCode::TooLarge, subject, "has too many elements or attributes");
    }
    return xml;
}

} // namespace

std::string_view stripped(std::string_view text)
{
    constexpr std::string_view space = " \t\r\n";
    text.remove_prefix(std::min(text.find_first_not_of(space), text.size()));
    return text.substr(0, text.find_last_not_of(space) + 1);
}

std::string_view XmlElement::name() const
{
    return viewOf(m_node->name);
}

std::string_view XmlElement::namespaceUri() const
{
    return m_node->ns != nullptr ? viewOf(m_node->ns->href) : "";
}

bool XmlElement::is(std::string_view uri, std::string_view localName) const
{
    return name() == localName && namespaceUri() == uri;
}

std::vector<XmlElement> XmlElement::children() const
{
    std::vector<XmlElement> found;
    for (xmlNode* next = xmlFirstElementChild(m_node); next != nullptr; next = xmlNextElementSibling(next)) {
        found.push_back(at(next));
    }
    return found;
}

std::vector<XmlElement> XmlElement::children(std::string_view uri, std::string_view localName) const
{
    std::vector<XmlElement> found;
    for (xmlNode* next = xmlFirstElementChild(m_node); next != nullptr; next = xmlNextElementSibling(next)) {
        if (viewOf(next->name) == localName && at(next).namespaceUri() == uri) {
            found.push_back(at(next));
        }
    }
    return found;
}

std::optional<XmlElement> XmlElement::find(std::string_view uri, std::string_view localName) const
{
    const std::vector<XmlElement> found = children(uri, localName);
    if (found.size() > 1) {
        refuse("has more than one <" + std::string(localName) + '>');
    }
    return found.empty() ? std::nullopt : std::optional(found.front());
}

XmlElement XmlElement::child(std::string_view uri, std::string_view localName) const
{
    const std::optional<XmlElement> found = find(uri, localName);
    if (!found) {
        refuse("has no <" + std::string(localName) + '>');
    }
    return *found;
}

std::vector<std::pair<XmlElement, std::string>> XmlElement::withAttribute(std::string_view localName) const
{
    std::vector<std::pair<XmlElement, std::string>> found;
    for (std::vector<xmlNode*> waiting{m_node}; !waiting.empty();) {
        xmlNode* current = waiting.back();
        waiting.pop_back();
        for (const xmlAttr* next = current->properties; next != nullptr; next = next->next) {
            if (viewOf(next->name) == localName) {
                found.emplace_back(at(current), textOfAttribute(*next));
            }
        }
        for (xmlNode* next = xmlFirstElementChild(current); next != nullptr; next = xmlNextElementSibling(next)) {
            waiting.push_back(next);
        }
    }
    return found;
}

std::optional<std::string> XmlElement::attribute(std::string_view localName) const
{
    for (const xmlAttr* next = m_node->properties; next != nullptr; next = next->next) {
        if (next->ns == nullptr && viewOf(next->name) == localName) {
            return textOfAttribute(*next);
        }
    }
    return std::nullopt;
}

std::string XmlElement::requiredAttribute(std::string_view localName) const
{
    std::string text = attribute(localName).value_or("");
    if (text.empty()) {
        refuse("has no attribute " + std::string(localName));
    }
    return text;
}

// A signature does not cover comments, so one must not be able to cut a value short.
crypto::SecretBytes XmlElement::joinedText() const
{
    crypto::SecretBytes joined;
    for (const xmlNode* piece = m_node->children; piece != nullptr; piece = piece->next) {
        if (piece->type == XML_ELEMENT_NODE) {
            refuse("holds elements in place of text");
        }
        if (piece->type == XML_TEXT_NODE || piece->type == XML_CDATA_SECTION_NODE) {
            joined.append(asBytes(viewOf(piece->content)));
        }
    }
    return joined;
}

std::string XmlElement::text() const
{
    return std::string(asText(joinedText().reveal()));
}

std::string XmlElement::value() const
{
    return std::string(stripped(asText(joinedText().reveal())));
}

crypto::SecretBytes XmlElement::secretValue() const
{
    return crypto::SecretBytes(asBytes(stripped(asText(joinedText().reveal()))));
}

void XmlElement::refuse(const std::string& fault) const
{
    throw Error(ErrorCode::Malformed, std::string(m_subject) + "'s <" + std::string(name()) + "> " + fault + '.');
}

XmlElement parseXml(std::string_view xml, std::string_view subject, std::size_t maxSize)
{
    xml = screened(xml, subject, maxSize);
    prepareLibxml();
    // Of libxml2's parsers, only the push parser gives up at the first error.
    const std::unique_ptr<xmlParserCtxt, decltype(&xmlFreeParserCtxt)> parser(
        xmlCreatePushParserCtxt(nullptr, nullptr, nullptr, 0, nullptr), xmlFreeParserCtxt);
    if (!parser) {
        throw std::bad_alloc();
    }
    xmlCtxtUseOptions(parser.get(), XML_PARSE_NONET | XML_PARSE_IGNORE_ENC);
    ParserStop stop = ParserStop::None;
    parser->_private = &stop;
    parser->sax->internalSubset = onDtd;
    parser->sax->startElementNs = onStartTag;

    const int status = xmlParseChunk(parser.get(), xml.data(), static_cast<int>(xml.size()), 1);
    const std::shared_ptr<xmlDoc> document(parser->myDoc, xmlFreeDoc);
    if (stop == ParserStop::Dtd) {
        refuseDocument(ErrorCode::Malformed, subject, "has a DTD, which is not allowed");
    }
    if (stop == ParserStop::Nesting) {
        refuseDocument(ErrorCode::TooLarge, subject, "is nested too deeply, or declares too many namespaces");
    }
    xmlNode* root = xmlDocGetRootElement(document.get());
    if (status != 0 || parser->wellFormed == 0 || parser->nsWellFormed == 0 || root == nullptr) {
        const xmlError* error = xmlCtxtGetLastError(parser.get());
        refuseDocument(ErrorCode::Malformed, subject,
                       "is not well-formed XML at line " + std::to_string(error != nullptr ? error->line : 1));
    }
    return {document, root, subject};
}

XmlElement parseContent(std::string_view content, const XmlElement& parent)
{
    const xmlNs* own = parent.node()->ns;
    const std::string ownPrefix =
        own != nullptr && own->prefix != nullptr ? std::string(viewOf(own->prefix)) + ':' : "";
    XmlWriter xml(XmlWriter::Fragment);
    xml.open(ownPrefix + std::string(parent.name()));
    std::set<std::string_view> declared;
    for (const xmlNode* node = parent.node(); node->type == XML_ELEMENT_NODE; node = node->parent) {
        for (const xmlNs* next = node->nsDef; next != nullptr; next = next->next) {
            if (const std::string_view prefix = viewOf(next->prefix); declared.insert(prefix).second) {
                xml.attribute(prefix.empty() ? "xmlns" : "xmlns:" + std::string(prefix), viewOf(next->href));
            }
        }
    }
    xml.markup(content);
    return parseXml(asText(xml.finishSecret().reveal()), parent.subject(), largeDocument);
}

void refuseRoot(const XmlElement& root)
{
    root.refuse("is the root of some other kind of document");
}

void expectRoot(const XmlElement& root, std::string_view uri, std::string_view localName)
{
    if (!root.is(uri, localName)) {
        refuseRoot(root);
    }
}

} // namespace muster::documents::detail
