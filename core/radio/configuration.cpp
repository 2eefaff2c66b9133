#include "radio/configuration.h"

#include "base/attempt.h"
#include "documents/xcap/configuration.h"

namespace muster::radio {

using documents::XcapPath;

Configuration::Configuration(const documents::Enrolment& enrolment)
    : m_documents{{XcapPath::ueConfiguration(enrolment.user, QString::fromStdString(enrolment.clientId))},
                  {XcapPath::serviceConfiguration()}}
{
    for (const Service service : allServices) {
        m_documents.push_back({XcapPath::userProfile(service, enrolment.idFor(service))});
    }
}

std::vector<XcapPath> Configuration::paths() const
{
    std::vector<XcapPath> paths;
    std::ranges::transform(m_documents, std::back_inserter(paths), &Held::path);
    return paths;
}

std::optional<XcapPath> Configuration::takeNextDue()
{
    for (Held& held : m_documents) {
        if (std::exchange(held.isDue, false)) {
            return held.path;
        }
    }
    return std::nullopt;
}

// A software radio makes no calls, so it has no use for what the two configuration documents say.
void Configuration::take(const XcapPath& path, const client::XcapDocument& document)
{
    if (path.kind == XcapPath::Kind::UeConfiguration) {
        documents::checkUeConfiguration(document.xml);
    } else if (path.kind == XcapPath::Kind::ServiceConfiguration) {
        documents::checkServiceConfiguration(document.xml);
    } else {
        documents::UserProfile profile = documents::readUserProfile(document.xml);
        if (profile.service != path.service || profile.user != path.user) {
            throw Error(ErrorCode::Malformed, "The site sent another profile than was asked for.");
        }
        m_profiles[path.service] = std::move(profile);
    }
    std::ranges::find(m_documents, path, &Held::path)->etag = document.etag;
}

void Configuration::noteChanges(const documents::XcapDiff& diff)
{
    for (const documents::XcapDiff::Document& document : diff.documents) {
        const auto path = attempt([&] { return documents::readXcapPath(document.selector); });
        const auto held = path.ok() ? std::ranges::find(m_documents, path.value(), &Held::path) : m_documents.end();
        if (held == m_documents.end()) {
            distrustProfiles();
        } else if (document.newEtag.empty() || held->etag != document.newEtag) {
            held->isDue = true;
        }
    }
}

void Configuration::distrustProfiles()
{
    for (Held& held : m_documents) {
        held.isDue = held.isDue || held.path.kind == XcapPath::Kind::UserProfile;
    }
}

std::vector<JoinedGroup> Configuration::groups() const
{
    std::map<GroupId, JoinedGroup> byId;
    for (const auto& [service, profile] : m_profiles) {
        for (const documents::UserProfile::Group& group : profile.groups) {
            JoinedGroup& joined =
                byId.try_emplace(group.id, JoinedGroup{.id = group.id, .name = group.name, .affiliated = false})
                    .first->second;
            joined.affiliated = joined.affiliated || std::ranges::count(profile.implicitAffiliations, group.id) > 0;
            if (joined.services.empty() || joined.services.back() != service) {
                joined.services.push_back(service);
            }
        }
    }
    std::vector<JoinedGroup> groups;
    groups.reserve(byId.size());
    for (auto& entry : byId) {
        groups.push_back(std::move(entry.second));
    }
    return groups;
}

} // namespace muster::radio
