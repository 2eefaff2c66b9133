#include "documents/xcap/user_profile.h"

#include "documents/common/service_names.h"
#include "documents/detail/xml_parser.h"
#include "documents/detail/xml_values.h"
#include "documents/detail/xml_writer.h"
#include "documents/xcap/common_policy.h"

namespace muster::documents {
namespace {

using detail::XmlElement;
using detail::XmlWriter;

void writeProfileEntry(XmlWriter& xml, int index, const UserProfile::Group& group)
{
    xml.open("entry").attribute("index", std::to_string(index)).element("uri-entry", group.id.utf8());
    xml.optionalElement("display-name", group.name.toStdString()).close();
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

std::string writeUserProfile(const UserProfile& profile)
{
    const ServiceNames& names = serviceNames(profile.service);
    const std::string title(names.title);
    XmlWriter xml;
    xml.open(std::string(names.prefix) + "-user-profile").attribute("xmlns", names.profileNamespace);
    xml.attribute("xmlns:cp", detail::commonPolicyNamespace).attribute("XUI-URI", profile.user.utf8());
    xml.attribute("user-profile-index", std::to_string(profile.index)).element("Status", "true");

    xml.open("Common").attribute("index", "1").open(title + "UserID").element("uri-entry", profile.user.utf8());
    xml.optionalElement("display-name", profile.name.toStdString()).close().close();

    xml.open("OnNetwork").attribute("index", "1").open(title + "GroupInfo");
    for (int index = 0; const UserProfile::Group& group : profile.groups) {
        writeProfileEntry(xml, ++index, group);
    }
    xml.close().open("ImplicitAffiliations");
    for (int index = 0; const GroupId& group : profile.implicitAffiliations) {
        writeProfileEntry(xml, ++index, {.id = group});
    }
    xml.close().close();

    xml.open("cp:ruleset").open("cp:rule").attribute("id", "rights").open("cp:actions");
    xml.element("allow-activate-emergency-alert", "true").element("allow-cancel-emergency-alert", "true");
    return xml.element("allow-regroup", detail::booleanText(profile.allowRegroup)).finish();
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
