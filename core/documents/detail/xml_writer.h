#pragma once

#include "crypto/secret.h"

#include <string>
#include <string_view>
#include <vector>

namespace muster::documents::detail {

/// Writes XML from front to back, with no white space of its own, into memory that is wiped. Names are trusted; in
/// values and text, markup is escaped and what XML cannot hold becomes U+FFFD.
class XmlWriter {
public:
    enum Kind { Document, Fragment };

    explicit XmlWriter(Kind kind = Document);

    XmlWriter& open(std::string_view name);
    /// Directly after `open` or another attribute. One without a value is left out.
    XmlWriter& attribute(std::string_view name, std::string_view value);
    XmlWriter& text(std::string_view content);
    /// Appends what is already XML.
    XmlWriter& markup(std::string_view xml);
    XmlWriter& close();
    XmlWriter& element(std::string_view name, std::string_view content) { return open(name).text(content).close(); }
    /// Leaves out an element that would be empty.
    XmlWriter& optionalElement(std::string_view name, std::string_view content);

    // These close all that is still open.
    std::string finish();
    crypto::SecretBytes finishSecret();

private:
    void put(std::string_view xml) { m_xml.append(asBytes(xml)); }
    void putEscaped(std::string_view content);
    void endStartTag();

    crypto::SecretBytes m_xml;
    std::vector<std::string> m_open;
    bool m_inStartTag = false;
};

} // namespace muster::documents::detail
