#pragma once

#include "crypto/secret.h"

#include <libxml/tree.h>

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace muster::documents::detail {

/// An element of a parsed document, which it keeps alive. Errors name elements, and never quote their text.
class XmlElement {
public:
    /// `subject` starts the sentences of errors, as in "The group document", and is a literal.
    XmlElement(std::shared_ptr<xmlDoc> document, xmlNode* node, std::string_view subject)
        : m_document(std::move(document)), m_node(node), m_subject(subject)
    {
    }

    std::string_view name() const;
    std::string_view namespaceUri() const;
    bool is(std::string_view uri, std::string_view localName) const;

    // A name without a URI is in this element's namespace.
    std::vector<XmlElement> children() const;
    std::vector<XmlElement> children(std::string_view uri, std::string_view localName) const;
    std::vector<XmlElement> children(std::string_view localName) const { return children(namespaceUri(), localName); }
    /// Throws `Malformed` if there are two, since readers could disagree about which one counts.
    std::optional<XmlElement> find(std::string_view uri, std::string_view localName) const;
    std::optional<XmlElement> find(std::string_view localName) const { return find(namespaceUri(), localName); }
    /// Also throws `Malformed` if there is none.
    XmlElement child(std::string_view uri, std::string_view localName) const;
    XmlElement child(std::string_view localName) const { return child(namespaceUri(), localName); }
    /// This element and all below it that have the attribute, in whatever namespace.
    std::vector<std::pair<XmlElement, std::string>> withAttribute(std::string_view localName) const;

    /// Of no namespace.
    std::optional<std::string> attribute(std::string_view localName) const;
    /// Throws `Malformed` if it is missing or empty.
    std::string requiredAttribute(std::string_view localName) const;

    /// Exactly as written. Throws `Malformed` if there are elements in it.
    std::string text() const;
    /// The text without the white space around it.
    std::string value() const;
    crypto::SecretBytes secretValue() const;

    /// Throws `Malformed`: `refuse("has no key")` gives "The group document's <entry> has no key."
    [[noreturn]] void refuse(const std::string& fault) const;

    std::string_view subject() const { return m_subject; }
    xmlNode* node() const { return m_node; }

private:
    XmlElement at(xmlNode* other) const { return {m_document, other, m_subject}; }
    crypto::SecretBytes joinedText() const;

    std::shared_ptr<xmlDoc> m_document;
    xmlNode* m_node;
    std::string_view m_subject;
};

/// Without XML's white space at either end.
std::string_view stripped(std::string_view text);

/// For a document that holds a few values.
inline constexpr std::size_t smallDocument = std::size_t{64} * 1024;
/// For one that lists members, groups or keys.
inline constexpr std::size_t largeDocument = std::size_t{8} * 1024 * 1024;

/// Gives the root. The text is UTF-8, whatever it declares. A DTD is refused, so no entity is expanded and nothing is
/// fetched. Throws `Malformed`, or `TooLarge` for its size, its depth, or its number of nodes, attributes or
/// namespaces.
XmlElement parseXml(std::string_view xml, std::string_view subject, std::size_t maxSize);

/// Parses `content` as if it stood in `parent`, and gives a stand-in for `parent` that holds it.
XmlElement parseContent(std::string_view content, const XmlElement& parent);

/// Throws `Malformed` for a root that belongs to some other kind of document.
[[noreturn]] void refuseRoot(const XmlElement& root);
void expectRoot(const XmlElement& root, std::string_view uri, std::string_view localName);

} // namespace muster::documents::detail
