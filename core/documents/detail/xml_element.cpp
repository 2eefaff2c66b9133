#include "documents/detail/xml_element.h"

#include "documents/detail/libxml.h"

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

} // namespace muster::documents::detail
