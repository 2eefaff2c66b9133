#pragma once

#include "documents/detail/xml_element.h"

namespace muster::documents::detail {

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
