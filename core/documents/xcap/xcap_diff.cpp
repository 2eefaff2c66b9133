#include "documents/xcap/xcap_diff.h"

#include "documents/detail/xml_encryption.h"
#include "documents/detail/xml_reader.h"
#include "documents/detail/xml_values.h"
#include "documents/protection/xml_protection.h"
#include "documents/xcap/shared_elements.h"

namespace muster::documents {
namespace {

using detail::XmlElement;
using detail::XmlWriter;

constexpr std::string_view xcapDiffNamespace = "urn:ietf:params:xml:ns:xcap-diff";

// An element that exists must show its content: read as empty, it would take a radio's keys away.
XcapDiff::Element readChangedElement(const XmlElement& element, const ProtectionKeys* keys)
{
    XcapDiff::Element changed{.selector = decryptUri(element.requiredAttribute("sel"), keys),
                              .exists = detail::toBoolean(element, element.attribute("exists").value_or("true"))};
    if (changed.exists) {
        changed.gktps =
            detail::readGktps(detail::inClear(element, keys).child(detail::gktpXmlNamespace, "GKTPs"), keys);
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
            detail::writeGktps(xml, element.gktps);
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
