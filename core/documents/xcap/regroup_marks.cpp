#include "documents/xcap/regroup_marks.h"

#include "documents/detail/xml_values.h"
#include "documents/protection/encrypted_uri.h"

namespace muster::documents::detail {

void writeConstituents(XmlWriter& xml, const std::vector<GroupId>& constituents)
{
    xml.open("gi:constituent-MCPTT-group-IDs");
    for (const GroupId& group : constituents) {
        xml.element("gi:constituent-MCPTT-group-ID", group.utf8());
    }
    xml.close();
}

std::vector<GroupId> constituentsIn(const XmlElement& parent)
{
    std::vector<GroupId> groups;
    std::ranges::transform(parent.child("constituent-MCPTT-group-IDs").children("constituent-MCPTT-group-ID"),
                           std::back_inserter(groups),
                           [](const XmlElement& element) { return toId<GroupId>(element, element.value()); });
    return groups;
}

void writeRegroupMark(XmlWriter& xml, const RegroupMark& mark, const Encryption& encryption)
{
    xml.open("gi:on-network-regrouped");
    xml.attribute("temporary-MCPTT-group-ID", encryptUri(mark.temporaryGroup.utf8(), encryption));
    xml.attribute("temporary-MCPTT-group-requestor", encryptUri(mark.requestor, encryption));
    writeConstituents(xml, mark.constituents);
    xml.element("gi:protect-media", "true").close();
}

RegroupMark readRegroupMark(const XmlElement& element, const ProtectionKeys* keys)
{
    return {toId<GroupId>(element, decryptUri(element.requiredAttribute("temporary-MCPTT-group-ID"), keys)),
            decryptUri(element.requiredAttribute("temporary-MCPTT-group-requestor"), keys), constituentsIn(element)};
}

} // namespace muster::documents::detail
