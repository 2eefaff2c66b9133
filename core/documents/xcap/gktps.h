#pragma once

#include "documents/detail/xml_element.h"
#include "documents/detail/xml_writer.h"
#include "documents/xcap/xcap_diff.h"

// The `GKTPs` element of TS 24.481 clause 7.7.
namespace muster::documents::detail {

inline constexpr std::string_view gktpXmlNamespace = "urn:3gpp:ns:mcpttGKTP:1.0";

void writeGktps(XmlWriter& xml, const std::vector<Gktp>& gktps);
std::vector<Gktp> readGktps(const XmlElement& node, const ProtectionKeys* keys);

} // namespace muster::documents::detail
