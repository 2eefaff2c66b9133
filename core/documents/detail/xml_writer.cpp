#include "documents/detail/xml_writer.h"

#include <QString>

#include <utility>

namespace muster::documents::detail {
namespace {

// Line breaks and tabs are escaped too, because a parser would normalise them.
constexpr std::string_view xmlReferenceFor(char16_t c)
{
    switch (c) {
    case u'<': return "&lt;";
    case u'>': return "&gt;";
    case u'&': return "&amp;";
    case u'"': return "&quot;";
    case u'\'': return "&apos;";
    case u'\t': return "&#9;";
    case u'\n': return "&#10;";
    case u'\r': return "&#13;";
    default: return c < u' ' || c >= 0xfffe ? "&#xFFFD;" : "";
    }
}

constexpr std::array<bool, 256> plainInXml = [] {
    std::array<bool, 256> plain{};
    for (char16_t c = 0; c < 128; ++c) {
        plain[c] = xmlReferenceFor(c).empty();
    }
    return plain;
}();

} // namespace

XmlWriter::XmlWriter(Kind kind)
{
    if (kind == Document) {
        put(R"(<?xml version="1.0" encoding="UTF-8"?>)");
    }
}

XmlWriter& XmlWriter::open(std::string_view name)
{
    endStartTag();
    put("<");
    put(name);
    m_open.emplace_back(name);
    m_inStartTag = true;
    return *this;
}

XmlWriter& XmlWriter::attribute(std::string_view name, std::string_view value)
{
    Q_ASSERT(m_inStartTag);
    if (!value.empty()) {
        put(" ");
        put(name);
        put("=\"");
        putEscaped(value);
        put("\"");
    }
    return *this;
}

XmlWriter& XmlWriter::text(std::string_view content)
{
    endStartTag();
    putEscaped(content);
    return *this;
}

XmlWriter& XmlWriter::markup(std::string_view xml)
{
    endStartTag();
    put(xml);
    return *this;
}

XmlWriter& XmlWriter::close()
{
    if (std::exchange(m_inStartTag, false)) {
        put("/>");
    } else {
        put("</");
        put(m_open.back());
        put(">");
    }
    m_open.pop_back();
    return *this;
}

XmlWriter& XmlWriter::optionalElement(std::string_view name, std::string_view content)
{
    return content.empty() ? *this : element(name, content);
}

std::string XmlWriter::finish()
{
    return std::string(asText(finishSecret().reveal()));
}

crypto::SecretBytes XmlWriter::finishSecret()
{
    while (!m_open.empty()) {
        close();
    }
    return std::move(m_xml);
}

void XmlWriter::putEscaped(std::string_view content)
{
    // Secrets are written in hex, so they never get past this to become a QString.
    if (std::ranges::all_of(asBytes(content), [](std::uint8_t c) { return plainInXml[c]; })) {
        put(content);
        return;
    }
    QString escaped;
    for (const QChar c : QString::fromUtf8(content)) {
        if (const std::string_view reference = xmlReferenceFor(c.unicode()); reference.empty()) {
            escaped += c;
        } else {
            escaped += QString::fromUtf8(reference);
        }
    }
    put(escaped.toStdString());
}

void XmlWriter::endStartTag()
{
    if (std::exchange(m_inStartTag, false)) {
        put(">");
    }
}

} // namespace muster::documents::detail
