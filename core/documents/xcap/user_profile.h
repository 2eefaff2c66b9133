#pragma once

#include "model/ids.h"
#include "model/service.h"

#include <string>
#include <string_view>
#include <vector>

namespace muster::documents {

/// What Muster uses of a user's profile for one service (TS 24.484 clauses 8.3, 9.3 and 10.3).
struct UserProfile {
    struct Group {
        GroupId id;
        QString name;

        bool operator==(const Group&) const = default;
    };

    Service service = Service::Mcptt;
    /// The user's ID in that service.
    UserId user;
    QString name;
    int index = 1;
    std::vector<Group> groups;
    std::vector<GroupId> implicitAffiliations;
    bool allowRegroup = false;
    /// For an alert or an emergency call while no group is selected. Without one a handset makes neither.
    GroupId emergencyGroup;

    bool operator==(const UserProfile&) const = default;
};

/// An MCData profile names these beside each group.
struct GroupServers {
    std::string gmsUri;
    std::string tokenEndpoint;
    std::string kmsUri;
};

std::string writeUserProfile(const UserProfile& profile, const GroupServers& servers = {});
/// The root element tells the service. Throws `Malformed` or `TooLarge`.
UserProfile readUserProfile(std::string_view xml);

} // namespace muster::documents
