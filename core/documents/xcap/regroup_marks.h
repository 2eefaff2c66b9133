#pragma once

#include "documents/common/protection_keys.h"
#include "documents/detail/xml_element.h"
#include "documents/detail/xml_writer.h"
#include "documents/xcap/group_document.h"

// What group documents and GMOP say of temporary groups (TS 24.481 clause 7.2). The writers need the prefix `gi`.
namespace muster::documents::detail {

inline constexpr std::string_view listServiceNamespace = "urn:oma:xml:poc:list-service";
inline constexpr std::string_view groupInfoNamespace = "urn:3gpp:ns:mcpttGroupInfo:1.0";

void writeConstituents(XmlWriter& xml, const std::vector<GroupId>& constituents);
std::vector<GroupId> constituentsIn(const XmlElement& parent);

void writeRegroupMark(XmlWriter& xml, const RegroupMark& mark, const Encryption& encryption = {});
RegroupMark readRegroupMark(const XmlElement& element, const ProtectionKeys* keys = nullptr);

} // namespace muster::documents::detail
