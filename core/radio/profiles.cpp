#include "radio/profiles.h"

#include "base/attempt.h"
#include "documents/xcap/xcap_path.h"

namespace muster::radio {

std::optional<Service> Profiles::takeNextDue()
{
    return m_due.empty() ? std::nullopt : std::optional(m_due.extract(m_due.begin()).value());
}

void Profiles::set(Service service, std::string etag, const documents::UserProfile& profile)
{
    m_fetched[service] = {std::move(etag), profile};
}

void Profiles::noteChanges(const documents::XcapDiff& diff)
{
    for (const documents::XcapDiff::Document& document : diff.documents) {
        const auto path = attempt([&] { return documents::readXcapPath(document.selector); });
        if (!path.ok() || path.value().kind != documents::XcapPath::Kind::UserProfile) {
            distrustAll();
            continue;
        }
        const auto held = m_fetched.find(path.value().service);
        if (held == m_fetched.end() || document.newEtag.empty() || held->second.etag != document.newEtag) {
            m_due.insert(path.value().service);
        }
    }
}

std::vector<JoinedGroup> Profiles::groups() const
{
    std::map<GroupId, JoinedGroup> byId;
    for (const auto& [service, fetched] : m_fetched) {
        for (const documents::UserProfile::Group& group : fetched.profile.groups) {
            JoinedGroup& joined =
                byId.try_emplace(group.id, JoinedGroup{.id = group.id, .name = group.name, .affiliated = false})
                    .first->second;
            joined.affiliated =
                joined.affiliated || std::ranges::count(fetched.profile.implicitAffiliations, group.id) > 0;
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
