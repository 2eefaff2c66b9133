#include "documents/sip/publish_bodies.h"

#include "documents/common/service_names.h"
#include "documents/detail/xml_reader.h"
#include "documents/detail/xml_values.h"
#include "documents/detail/xml_writer.h"
#include "documents/protection/xml_protection.h"

namespace muster::documents {
namespace {

constexpr std::string_view pocSettingsNamespace = "urn:oma:params:xml:ns:poc:poc-settings";
constexpr std::string_view mcsSettingsNamespace = "urn:3gpp:mcsSettings:1.0";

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

std::string writePocSettings(const PocSettings& settings)
{
    detail::XmlWriter xml;
    xml.open("poc-settings").attribute("xmlns", pocSettingsNamespace).attribute("xmlns:s", mcsSettingsNamespace);
    xml.open("entity").attribute("id", settings.clientId);
    if (settings.answerMode) {
        const bool automatic = settings.answerMode == AnswerMode::Automatic;
        xml.open("am-settings").element("answer-mode", automatic ? "automatic" : "manual").close();
    }
    if (settings.profileIndex) {
        xml.open("s:selected-user-profile-index")
            .element("s:user-profile-index", std::to_string(*settings.profileIndex));
    }
    return xml.finish();
}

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
