#include "documents/xcap/group_document.h"

#include "documents/common/service_names.h"
#include "documents/detail/xml_reader.h"
#include "documents/detail/xml_values.h"
#include "documents/detail/xml_writer.h"
#include "documents/xcap/shared_elements.h"

namespace muster::documents {
namespace {

using detail::groupInfoNamespace;
using detail::listServiceNamespace;
using detail::XmlElement;
using detail::XmlWriter;

constexpr std::string_view xdmExtensionsNamespace = "urn:oma:xml:xdm:extensions";
constexpr std::string_view rightToSendData = "gi:mcdata-allow-transmit-data-in-this-group";

void writeGroupMember(XmlWriter& xml, const GroupDocument::Member& member)
{
    xml.open("entry").attribute("uri", member.id.utf8()).optionalElement("display-name", member.name.toStdString());
    xml.element("gi:user-priority", std::to_string(member.priority));
    if (member.receiveOnly) {
        xml.open("gi:on-network-recvonly").close();
    }
    if (!member.mcvideoId.isNull()) {
        xml.open("gi:mcvideo-mcvideo-id").attribute("uri", member.mcvideoId.utf8()).close();
    }
    if (!member.mcdataId.isNull()) {
        xml.open("gi:mcdata-mcdata-id").attribute("uri", member.mcdataId.utf8()).close();
    }
    xml.close();
}

std::vector<std::string_view> rightsOfMembersIn(Service service)
{
    switch (service) {
    case Service::Mcptt:
        return {"gi:allow-MCPTT-emergency-call", "gi:allow-imminent-peril-call", "gi:allow-MCPTT-emergency-alert"};
    case Service::Mcvideo:
        return {"gi:mcvideo-allow-emergency-call", "gi:mcvideo-allow-imminent-peril-call",
                "gi:mcvideo-allow-emergency-alert"};
    case Service::Mcdata: break;
    }
    return {"gi:mcdata-allow-emergency-alert"};
}

// MCData has no mark for a receive-only member, who is therefore left out of the rule that lets members send.
void writeDataSendersRule(XmlWriter& xml, const std::vector<GroupDocument::Member>& members)
{
    xml.open("cp:rule").attribute("id", "senders").open("cp:conditions").open("is-list-member").close();
    xml.open("cp:identity").open("cp:many");
    for (const GroupDocument::Member& member : members) {
        if (member.receiveOnly) {
            xml.open("cp:except")
                .attribute("id", (member.mcdataId.isNull() ? member.id : member.mcdataId).utf8())
                .close();
        }
    }
    xml.close().close().close().open("cp:actions").element(rightToSendData, "true").close().close();
}

void writeGroupRules(XmlWriter& xml, const GroupDocument& group)
{
    const bool hasData = std::ranges::count(group.services, Service::Mcdata) > 0;
    const bool allMaySend = std::ranges::none_of(group.members, &GroupDocument::Member::receiveOnly);
    xml.open("cp:ruleset").open("cp:rule").attribute("id", "members");
    xml.open("cp:conditions").open("is-list-member").close().close();
    xml.open("cp:actions").element("allow-initiate-conference", "true").element("join-handling", "true");
    for (const Service service : group.services) {
        for (const std::string_view right : rightsOfMembersIn(service)) {
            xml.element(right, "true");
        }
    }
    if (hasData && allMaySend) {
        xml.element(rightToSendData, "true");
    }
    xml.close().close();
    if (hasData && !allMaySend) {
        writeDataSendersRule(xml, group.members);
    }
    xml.close();
}

void writeCallSettings(XmlWriter& xml, Service service, const CallSettings& calls)
{
    const std::string prefix =
        "gi:" + (service == Service::Mcptt ? "" : std::string(serviceNames(service).prefix) + '-') + "on-network-";
    const auto writeTime = [&](const char* name, std::chrono::seconds time) {
        xml.optionalElement(prefix + name, time.count() == 0 ? "" : "PT" + std::to_string(time.count()) + 'S');
    };
    xml.element(prefix + "group-priority", std::to_string(calls.priority));
    if (service == Service::Mcdata) {
        xml.element("gi:mcdata-allow-short-data-service", "true").element("gi:mcdata-allow-file-distribution", "true");
        return;
    }
    xml.element(prefix + "invite-members", detail::booleanText(calls.inviteMembers));
    writeTime("maximum-duration", calls.maximumDuration);
    if (service == Service::Mcptt) {
        writeTime("hang-timer", calls.hangTime);
    }
}

void writeGroupService(XmlWriter& xml, Service service)
{
    const std::string icsi(serviceNames(service).icsi);
    if (service == Service::Mcdata) {
        xml.open("oxe:service").attribute("enabler", icsi + ".sds").close();
        xml.open("oxe:service").attribute("enabler", icsi + ".fd").close();
        return;
    }
    xml.open("oxe:service").attribute("enabler", icsi).open("oxe:group-media");
    xml.open(service == Service::Mcptt ? "gi:mcptt-speech" : "gi:mcvideo-video-media").close();
    xml.close().close();
}

std::string protectionPrefixOf(Service service)
{
    return service == Service::Mcptt ? "protect-" : std::string(serviceNames(service).prefix) + "-protect-";
}

// Absent means true, but one server reads it as false.
void writeGroupProtection(XmlWriter& xml, Service service, bool inClear)
{
    const std::string prefix = "gi:" + protectionPrefixOf(service);
    xml.element(prefix + "media", detail::booleanText(!inClear));
    xml.element(prefix + (service == Service::Mcptt ? "floor-control-signalling" : "transmission-control"),
                detail::booleanText(!inClear));
}

UserId memberIdIn(const std::optional<XmlElement>& element)
{
    return element ? detail::toId<UserId>(*element, element->requiredAttribute("uri")) : UserId();
}

GroupDocument::Member readGroupMember(const XmlElement& entry)
{
    return {.id = memberIdIn(entry),
            .mcvideoId = memberIdIn(entry.find(groupInfoNamespace, "mcvideo-mcvideo-id")),
            .mcdataId = memberIdIn(entry.find(groupInfoNamespace, "mcdata-mcdata-id")),
            .name = detail::nameIn(entry.find("display-name")),
            .receiveOnly = entry.find(groupInfoNamespace, "on-network-recvonly").has_value()};
}

std::vector<Service> readGroupServices(const XmlElement& supported)
{
    std::vector<Service> services;
    for (const XmlElement& element : supported.children("service")) {
        const std::optional<Service> service = serviceOfIcsi(element.attribute("enabler").value_or(""));
        if (service && std::ranges::find(services, *service) == services.end()) {
            services.push_back(*service);
        }
    }
    return services;
}

} // namespace

std::string writeGroupDocument(const GroupDocument& group)
{
    XmlWriter xml;
    xml.open("group").attribute("xmlns", listServiceNamespace).attribute("xmlns:cp", detail::commonPolicyNamespace);
    xml.attribute("xmlns:oxe", xdmExtensionsNamespace).attribute("xmlns:gi", groupInfoNamespace);
    xml.open("list-service").attribute("uri", group.id.utf8());
    xml.optionalElement("display-name", group.name.toStdString()).open("list");
    for (const GroupDocument::Member& member : group.members) {
        writeGroupMember(xml, member);
    }
    xml.close();
    writeGroupRules(xml, group);
    xml.open("oxe:supported-services");
    for (const Service service : group.services) {
        writeGroupService(xml, service);
    }
    xml.close().element("gi:preconfigured-group-use-only", detail::booleanText(group.preconfiguredUseOnly));
    for (const Service service : group.services) {
        writeCallSettings(xml, service, group.calls);
        writeGroupProtection(xml, service, group.inClear);
    }
    if (group.constituents) {
        detail::writeConstituents(xml.open("gi:on-network-temporary"), *group.constituents);
        xml.close();
    }
    if (group.regrouped) {
        detail::writeRegroupMark(xml, *group.regrouped);
    }
    return xml.finish();
}

GroupDocument readGroupDocument(std::string_view xml)
{
    const XmlElement root = detail::parseXml(xml, "The group document", detail::largeDocument);
    detail::expectRoot(root, listServiceNamespace, "group");
    detail::requireUnderstood(root, {listServiceNamespace, xdmExtensionsNamespace, groupInfoNamespace},
                              {"group", "list-service", "display-name", "list", "entry", "on-network-recvonly",
                               "mcvideo-mcvideo-id", "mcdata-mcdata-id", "supported-services", "service",
                               "preconfigured-group-use-only"});
    const XmlElement content = root.child("list-service");
    GroupDocument group{.id = detail::toId<GroupId>(content, content.requiredAttribute("uri")),
                        .name = detail::nameIn(content.find("display-name")),
                        .preconfiguredUseOnly =
                            detail::isTrue(content.find(groupInfoNamespace, "preconfigured-group-use-only"))};
    if (const auto supported = content.find(xdmExtensionsNamespace, "supported-services")) {
        group.services = readGroupServices(*supported);
    }
    group.inClear = !group.services.empty() && std::ranges::all_of(group.services, [&content](Service service) {
        const auto protection = content.find(groupInfoNamespace, protectionPrefixOf(service) + "media");
        return protection && !detail::isTrue(protection);
    });
    if (const auto temporary = content.find(groupInfoNamespace, "on-network-temporary")) {
        group.constituents = detail::constituentsIn(*temporary);
    }
    if (const auto marks = content.children(groupInfoNamespace, "on-network-regrouped"); !marks.empty()) {
        group.regrouped = detail::readRegroupMark(marks.front());
    }
    if (const auto list = content.find("list")) {
        std::ranges::transform(list->children("entry"), std::back_inserter(group.members), readGroupMember);
    }
    return group;
}

} // namespace muster::documents
