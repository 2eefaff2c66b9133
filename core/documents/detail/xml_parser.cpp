#include "documents/detail/xml_parser.h"

#include "documents/common/utf8.h"
#include "documents/detail/libxml.h"
#include "documents/detail/xml_writer.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>

#include <set>

namespace muster::documents::detail {
namespace {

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
