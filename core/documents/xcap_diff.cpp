#include "documents/xcap_diff.h"

#include "documents/detail/xml_encryption.h"
#include "documents/detail/xml_parser.h"
#include "documents/detail/xml_values.h"
#include "documents/encrypted_uri.h"

#include <map>

namespace muster::documents {
namespace {

using detail::XmlElement;
using detail::XmlWriter;

constexpr std::string_view xcapDiffNamespace = "urn:ietf:params:xml:ns:xcap-diff";
constexpr std::string_view gktpXmlNamespace = "urn:3gpp:ns:mcpttGKTP:1.0";

void writeGktp(XmlWriter& xml, const Gktp& gktp)
{
    xml.open("mgktp:GKTP").attribute("id", gktp.id);
    if (gktp.activation) {
        xml.attribute("activationtime", detail::dateTimeText(*gktp.activation));
    }
    xml.text(toHex(gktp.message)).close();
}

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

void collectGktps(const XmlElement& parent, const GroupId& temporaryGroup, std::vector<Gktp>& gktps)
{
    for (const XmlElement& element : parent.children("GKTP")) {
        const auto activation = element.attribute("activationtime");
        gktps.push_back(
            {.id = element.requiredAttribute("id"),
             .message = detail::hexIn(element),
             .activation = activation ? std::optional(detail::toInstant(element, *activation)) : std::nullopt,
             .temporaryGroup = temporaryGroup});
    }
}

std::vector<Gktp> readGktps(const XmlElement& node, const ProtectionKeys* keys)
{
    detail::requireUnderstood(node, {gktpXmlNamespace}, {"GKTPs", "GMK-GKTPs", "GKTP", "on-network-regrouped-GKTPs"});
    std::vector<Gktp> gktps;
    if (const auto gmks = node.find("GMK-GKTPs")) {
        collectGktps(*gmks, {}, gktps);
        for (const XmlElement& regrouped : gmks->children("on-network-regrouped-GKTPs")) {
            const std::string group = decryptUri(regrouped.requiredAttribute("temporary-MCPTT-group-ID"), keys);
            collectGktps(regrouped, detail::toId<GroupId>(regrouped, group), gktps);
        }
    }
    return gktps;
}

// An element that exists must show its content: read as empty, it would take a radio's keys away.
XcapDiff::Element readChangedElement(const XmlElement& element, const ProtectionKeys* keys)
{
    XcapDiff::Element changed{.selector = decryptUri(element.requiredAttribute("sel"), keys),
                              .exists = detail::toBoolean(element, element.attribute("exists").value_or("true"))};
    if (changed.exists) {
        changed.gktps = readGktps(detail::inClear(element, keys).child(gktpXmlNamespace, "GKTPs"), keys);
    }
    return changed;
}

} // namespace

std::string writeXcapDiff(const XcapDiff& diff, const Encryption& encryption)
{
    XmlWriter xml;
    xml.open("xcap-diff").attribute("xmlns", xcapDiffNamespace).attribute("xcap-root", diff.xcapRoot);
    for (const XcapDiff::Document& document : diff.documents) {
        xml.open("document").attribute("sel", encryptUri(document.selector, encryption));
        xml.attribute("previous-etag", document.previousEtag).attribute("new-etag", document.newEtag).close();
    }
    for (const XcapDiff::Element& element : diff.elements) {
        xml.open("element").attribute("sel", encryptUri(element.selector, encryption));
        xml.attribute("exists", detail::booleanText(element.exists));
        if (element.exists) {
            writeGktps(xml, element.gktps);
        }
        xml.close();
    }
    return xml.finish();
}

XcapDiff readXcapDiff(std::string_view xml, const ProtectionKeys* keys)
{
    const XmlElement root = detail::parseXml(xml, "The notification", detail::largeDocument);
    detail::expectRoot(root, xcapDiffNamespace, "xcap-diff");
    XcapDiff diff{.xcapRoot = root.requiredAttribute("xcap-root")};
    if (!diff.xcapRoot.ends_with('/')) {
        diff.xcapRoot += '/';
    }
    for (const XmlElement& document : root.children("document")) {
        diff.documents.push_back({.selector = decryptUri(document.requiredAttribute("sel"), keys),
                                  .previousEtag = document.attribute("previous-etag").value_or(""),
                                  .newEtag = document.attribute("new-etag").value_or("")});
    }
    for (const XmlElement& element : root.children("element")) {
        diff.elements.push_back(readChangedElement(element, keys));
    }
    return diff;
}

} // namespace muster::documents
