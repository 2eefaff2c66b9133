#include "documents/xcap/shared_elements.h"

#include "documents/detail/xml_values.h"
#include "documents/protection/xml_protection.h"

#include <map>

namespace muster::documents::detail {
namespace {

void writeGktp(XmlWriter& xml, const Gktp& gktp)
{
    xml.open("mgktp:GKTP").attribute("id", gktp.id);
    if (gktp.activation) {
        xml.attribute("activationtime", dateTimeText(*gktp.activation));
    }
    xml.text(toHex(gktp.message)).close();
}

void collectGktps(const XmlElement& parent, const GroupId& temporaryGroup, std::vector<Gktp>& gktps)
{
    for (const XmlElement& element : parent.children("GKTP")) {
        const auto activation = element.attribute("activationtime");
        gktps.push_back({.id = element.requiredAttribute("id"),
                         .message = hexIn(element),
                         .activation = activation ? std::optional(toInstant(element, *activation)) : std::nullopt,
                         .temporaryGroup = temporaryGroup});
    }
}

} // namespace

void writeGktps(XmlWriter& xml, const std::vector<Gktp>& gktps)
{
    xml.open("mgktp:GKTPs").attribute("xmlns:mgktp", gktpXmlNamespace).open("mgktp:GMK-GKTPs");
    std::map<GroupId, std::vector<const Gktp*>> regrouped;
    for (const Gktp& gktp : gktps) {
        if (gktp.temporaryGroup.isNull()) {
            writeGktp(xml, gktp);
        } else {
            regrouped[gktp.temporaryGroup].push_back(&gktp);
        }
    }
    for (const auto& [group, itsKeys] : regrouped) {
        xml.open("mgktp:on-network-regrouped-GKTPs").attribute("temporary-MCPTT-group-ID", group.utf8());
        for (const Gktp* gktp : itsKeys) {
            writeGktp(xml, *gktp);
        }
        xml.close();
    }
    xml.close().close();
}

std::vector<Gktp> readGktps(const XmlElement& node, const ProtectionKeys* keys)
{
    requireUnderstood(node, {gktpXmlNamespace}, {"GKTPs", "GMK-GKTPs", "GKTP", "on-network-regrouped-GKTPs"});
    std::vector<Gktp> gktps;
    if (const auto gmks = node.find("GMK-GKTPs")) {
        collectGktps(*gmks, {}, gktps);
        for (const XmlElement& regrouped : gmks->children("on-network-regrouped-GKTPs")) {
            const std::string group = decryptUri(regrouped.requiredAttribute("temporary-MCPTT-group-ID"), keys);
            collectGktps(regrouped, toId<GroupId>(regrouped, group), gktps);
        }
    }
    return gktps;
}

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
