#include "documents/sip/affiliation_body.h"

#include "documents/common/service_names.h"
#include "documents/detail/xml_parser.h"
#include "documents/detail/xml_values.h"
#include "documents/detail/xml_writer.h"
#include "documents/protection/encrypted_uri.h"

namespace muster::documents {
namespace {

using detail::XmlElement;

constexpr std::string_view pidfNamespace = "urn:ietf:params:xml:ns:pidf";

std::string affiliationNamespace(Service service)
{
    return "urn:3gpp:ns:" + std::string(serviceNames(service).prefix) + "PresInfo:1.0";
}

AffiliationBody::Client readTuple(const XmlElement& tuple, Service service, const ProtectionKeys* keys)
{
    AffiliationBody::Client client{decryptUri(tuple.requiredAttribute("id"), keys)};
    const std::optional<XmlElement> status = tuple.find("status");
    for (const XmlElement& affiliation :
         status ? status->children(affiliationNamespace(service), "affiliation") : std::vector<XmlElement>()) {
        if (affiliation.attribute("status") != "deaffiliating") {
            client.groups.push_back(
                detail::toId<GroupId>(affiliation, decryptUri(affiliation.requiredAttribute("group"), keys)));
        }
    }
    return client;
}

} // namespace

std::string writeAffiliationBody(const AffiliationBody& body, const Encryption& encryption)
{
    detail::XmlWriter xml;
    xml.open("presence").attribute("xmlns", pidfNamespace).attribute("xmlns:mc", affiliationNamespace(body.service));
    xml.attribute("entity", encryptUri(body.user.utf8(), encryption));
    for (const AffiliationBody::Client& client : body.clients) {
        xml.open("tuple").attribute("id", client.id).open("status");
        for (const GroupId& group : client.groups) {
            xml.open("mc:affiliation").attribute("group", encryptUri(group.utf8(), encryption));
            xml.attribute("status", body.isOutcome ? "affiliated" : "").close();
        }
        xml.close().close();
    }
    return xml.optionalElement("mc:p-id", body.publicationId).finish();
}

AffiliationBody readAffiliationBody(std::string_view xml, Service service, const ProtectionKeys* keys)
{
    const XmlElement root = detail::parseXml(xml, "The affiliation", detail::largeDocument);
    detail::expectRoot(root, pidfNamespace, "presence");
    AffiliationBody body{service, detail::toId<UserId>(root, decryptUri(root.requiredAttribute("entity"), keys))};
    for (const XmlElement& tuple : root.children("tuple")) {
        body.clients.push_back(readTuple(tuple, service, keys));
    }
    if (const std::optional<XmlElement> id = root.find(affiliationNamespace(service), "p-id")) {
        body.publicationId = id->value();
    }
    return body;
}

} // namespace muster::documents
