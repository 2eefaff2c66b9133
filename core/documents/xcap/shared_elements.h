#pragma once

#include "documents/common/protection_keys.h"
#include "documents/detail/xml_reader.h"
#include "documents/detail/xml_writer.h"
#include "documents/xcap/group_document.h"
#include "documents/xcap/xcap_diff.h"

#include <string_view>

namespace muster::documents::detail {

/// The rules of RFC 4745, in which group documents and user profiles grant rights.
inline constexpr std::string_view commonPolicyNamespace = "urn:ietf:params:xml:ns:common-policy";

// The `GKTPs` element of TS 24.481 clause 7.7.

inline constexpr std::string_view gktpXmlNamespace = "urn:3gpp:ns:mcpttGKTP:1.0";

void writeGktps(XmlWriter& xml, const std::vector<Gktp>& gktps);
std::vector<Gktp> readGktps(const XmlElement& node, const ProtectionKeys* keys);

// What group documents and GMOP say of temporary groups (TS 24.481 clause 7.2). The writers need the prefix `gi`.

inline constexpr std::string_view listServiceNamespace = "urn:oma:xml:poc:list-service";
inline constexpr std::string_view groupInfoNamespace = "urn:3gpp:ns:mcpttGroupInfo:1.0";

void writeConstituents(XmlWriter& xml, const std::vector<GroupId>& constituents);
std::vector<GroupId> constituentsIn(const XmlElement& parent);

void writeRegroupMark(XmlWriter& xml, const RegroupMark& mark, const Encryption& encryption = {});
RegroupMark readRegroupMark(const XmlElement& element, const ProtectionKeys* keys = nullptr);

} // namespace muster::documents::detail
