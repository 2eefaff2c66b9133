#include "documents/xcap/user_profile.h"

#include "documents/common/service_names.h"
#include "documents/detail/xml_reader.h"
#include "documents/detail/xml_values.h"
#include "documents/detail/xml_writer.h"
#include "documents/xcap/shared_elements.h"

namespace muster::documents {
namespace {

using detail::XmlElement;
using detail::XmlWriter;

/// The site sets no limit, but a handset needs to be told one.
constexpr std::size_t fewestAffiliationsAllowed = 100;

/// Fills and closes the element that has just been opened.
void writeProfileEntry(XmlWriter& xml, std::string_view uri, const QString& name = {})
{
    xml.element("uri-entry", uri).optionalElement("display-name", name.toStdString()).close();
}

void writeProfileList(XmlWriter& xml, std::string_view name, const std::vector<UserProfile::Group>& groups)
{
    xml.open(name);
    for (int index = 0; const UserProfile::Group& group : groups) {
        writeProfileEntry(xml.open("entry").attribute("index", std::to_string(++index)), group.id.utf8(), group.name);
    }
    xml.close();
}

// MCPTT has one list, and the other services an element for each group.
void writeProfileGroups(XmlWriter& xml, const UserProfile& profile, const GroupServers& servers)
{
    const std::string title(serviceNames(profile.service).title);
    if (profile.service == Service::Mcptt) {
        writeProfileList(xml, title + "GroupInfo", profile.groups);
        return;
    }
    for (const UserProfile::Group& group : profile.groups) {
        writeProfileEntry(xml.open(title + "GroupInfo").open(title + "-Group-ID"), group.id.utf8(), group.name);
        if (profile.service == Service::Mcdata) {
            writeProfileEntry(xml.open("GMS-App-Serv-Id"), servers.gmsUri);
            writeProfileEntry(xml.open("IdMS-Token-Endpoint"), servers.tokenEndpoint);
            writeProfileEntry(xml.open("GroupKMSURI"), servers.kmsUri);
            xml.element("RelativePresentationPriority", "0");
        }
        xml.close();
    }
}

// A dedicated group would be the only one that the user could raise an alert in.
void writeEmergencyEntries(XmlWriter& xml, const UserProfile& profile)
{
    const auto writeEntryIn = [&](std::string_view parent) {
        xml.open(parent).open("entry").attribute("entry-info", "UseCurrentlySelectedGroup");
        writeProfileEntry(xml, profile.emergencyGroup.utf8());
        xml.close();
    };
    if (profile.service == Service::Mcdata) {
        writeEntryIn("GroupEmergencyAlert");
        return;
    }
    const std::string title(serviceNames(profile.service).title);
    xml.open(title + "-group-call");
    for (const char* call : {"EmergencyCall", "ImminentPerilCall"}) {
        xml.open(call);
        writeEntryIn(title + "GroupInitiation");
        xml.close();
    }
    writeEntryIn("EmergencyAlert");
    xml.close();
}

void writeProfileRights(XmlWriter& xml, const UserProfile& profile)
{
    xml.open("cp:ruleset").open("cp:rule").attribute("id", "rights").open("cp:actions");
    if (profile.service == Service::Mcdata) {
        xml.element("allow-transmit-data", "true");
    } else {
        xml.element("allow-emergency-group-call", "true").element("allow-imminent-peril-call", "true");
    }
    xml.element("allow-activate-emergency-alert", "true").element("allow-cancel-emergency-alert", "true");
    xml.element("allow-regroup", detail::booleanText(profile.allowRegroup)).close().close().close();
}

Service serviceOfProfileRoot(const XmlElement& root)
{
    for (const Service service : allServices) {
        const ServiceNames& names = serviceNames(service);
        if (root.is(names.profileNamespace, std::string(names.prefix) + "-user-profile")) {
            return service;
        }
    }
    detail::refuseRoot(root);
}

template <typename Id>
Id idOfProfileEntry(const XmlElement& entry)
{
    return detail::toId<Id>(entry, entry.child("uri-entry").value());
}

std::vector<UserProfile::Group> profileGroupsIn(const XmlElement& root, const std::string& listName,
                                                const std::string& title)
{
    std::vector<UserProfile::Group> groups;
    for (const XmlElement& onNetwork : root.children("OnNetwork")) {
        for (const XmlElement& list : onNetwork.children(listName)) {
            for (const XmlElement& entry : list.children()) {
                if (entry.is(root.namespaceUri(), "entry") || entry.is(root.namespaceUri(), title + "-Group-ID")) {
                    groups.push_back({idOfProfileEntry<GroupId>(entry), detail::nameIn(entry.find("display-name"))});
                }
            }
        }
    }
    return groups;
}

GroupId emergencyGroupIn(const XmlElement& common, const std::string& title)
{
    const auto calls = common.find(title + "-group-call");
    const auto alert = calls ? calls->find("EmergencyAlert") : common.find("GroupEmergencyAlert");
    return alert ? idOfProfileEntry<GroupId>(alert->child("entry")) : GroupId();
}

// No condition is known for profiles, and an unknown one is false.
bool ruleAllowsRegroup(const XmlElement& rule, std::string_view profileNamespace)
{
    const auto conditions = rule.find("conditions");
    const auto actions = rule.find("actions");
    if (!actions || (conditions && !conditions->children().empty())) {
        return false;
    }
    const auto extensions = actions->find(profileNamespace, "anyExt");
    return detail::isTrue(actions->find(profileNamespace, "allow-regroup")) ||
           (extensions && detail::isTrue(extensions->find("allow-regroup")));
}

} // namespace

std::string writeUserProfile(const UserProfile& profile, const GroupServers& servers)
{
    const ServiceNames& names = serviceNames(profile.service);
    const std::string title(names.title);
    XmlWriter xml;
    xml.open(std::string(names.prefix) + "-user-profile").attribute("xmlns", names.profileNamespace);
    xml.attribute("xmlns:cp", detail::commonPolicyNamespace).attribute("XUI-URI", profile.user.utf8());
    xml.attribute("user-profile-index", std::to_string(profile.index)).element("Status", "true");

    writeProfileEntry(xml.open("Common").attribute("index", "1").open(title + "UserID"), profile.user.utf8(),
                      profile.name);
    if (!profile.emergencyGroup.isNull()) {
        writeEmergencyEntries(xml, profile);
    }

    writeProfileGroups(xml.close().open("OnNetwork").attribute("index", "1"), profile, servers);
    xml.element("MaxAffiliationsN2", std::to_string(std::max(fewestAffiliationsAllowed, 2 * profile.groups.size())));
    std::vector<UserProfile::Group> implicit;
    std::ranges::transform(profile.implicitAffiliations, std::back_inserter(implicit),
                           [](const GroupId& id) { return UserProfile::Group{id}; });
    writeProfileList(xml, "ImplicitAffiliations", implicit);

    writeProfileRights(xml.close(), profile);
    return xml.finish();
}

UserProfile readUserProfile(std::string_view xml)
{
    const XmlElement root = detail::parseXml(xml, "The user profile", detail::largeDocument);
    const Service service = serviceOfProfileRoot(root);
    const std::string title(serviceNames(service).title);
    UserProfile profile{.service = service,
                        .index = detail::integerIn<int>(root, root.requiredAttribute("user-profile-index")),
                        .groups = profileGroupsIn(root, title + "GroupInfo", title)};
    for (const XmlElement& common : root.children("Common")) {
        if (const auto user = common.find(title + "UserID")) {
            profile.user = idOfProfileEntry<UserId>(*user);
            profile.name = detail::nameIn(user->find("display-name"));
            profile.emergencyGroup = emergencyGroupIn(common, title);
        }
    }
    if (profile.user.isNull()) {
        profile.user = detail::toId<UserId>(root, root.requiredAttribute("XUI-URI"));
    }
    for (const UserProfile::Group& group : profileGroupsIn(root, "ImplicitAffiliations", title)) {
        profile.implicitAffiliations.push_back(group.id);
    }
    if (const auto rules = root.find(detail::commonPolicyNamespace, "ruleset")) {
        profile.allowRegroup = std::ranges::any_of(rules->children("rule"), [&](const XmlElement& rule) {
            return ruleAllowsRegroup(rule, root.namespaceUri());
        });
    }
    return profile;
}

} // namespace muster::documents
