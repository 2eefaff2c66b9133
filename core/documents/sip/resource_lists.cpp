#include "documents/sip/resource_lists.h"

#include "documents/detail/xml_reader.h"
#include "documents/detail/xml_writer.h"
#include "documents/protection/xml_protection.h"

namespace muster::documents {
namespace {

using detail::XmlElement;

constexpr std::string_view resourceListsNamespace = "urn:ietf:params:xml:ns:resource-lists";

void collectResources(const XmlElement& list, const ProtectionKeys* keys, std::vector<std::string>& uris)
{
    for (const XmlElement& child : list.children()) {
        if (child.is(resourceListsNamespace, "entry")) {
            uris.push_back(decryptUri(child.requiredAttribute("uri"), keys));
        } else if (child.is(resourceListsNamespace, "list")) {
            collectResources(child, keys, uris);
        }
    }
}

} // namespace

std::string writeResourceLists(const ResourceLists& lists, const Encryption& encryption)
{
    detail::XmlWriter xml;
    xml.open("resource-lists").attribute("xmlns", resourceListsNamespace).open("list");
    for (const std::string& uri : lists.uris) {
        xml.open("entry").attribute("uri", encryptUri(uri, encryption)).close();
    }
    return xml.finish();
}

ResourceLists readResourceLists(std::string_view xml, const ProtectionKeys* keys)
{
    const XmlElement root = detail::parseXml(xml, "The resource list", detail::largeDocument);
    detail::expectRoot(root, resourceListsNamespace, "resource-lists");
    ResourceLists lists;
    collectResources(root, keys, lists.uris);
    return lists;
}

} // namespace muster::documents
