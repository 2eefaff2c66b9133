#pragma once

#include "model/ids.h"
#include "model/service.h"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace muster::documents {

/// `on-network-regrouped`: that a group is a constituent of a temporary group.
struct RegroupMark {
    GroupId temporaryGroup;
    std::string requestor;
    std::vector<GroupId> constituents;

    bool operator==(const RegroupMark&) const = default;
};

/// What Muster uses of the group document of TS 24.481 clause 7.2.
struct GroupDocument {
    struct Member {
        /// The MCPTT ID.
        UserId id;
        /// Null where the member's ID in that service is `id`.
        UserId mcvideoId;
        UserId mcdataId;
        QString name;
        bool receiveOnly = false;
        /// Like `calls`, it is only written.
        int priority = 0;

        bool operator==(const Member&) const = default;
    };

    GroupId id;
    QString name;
    std::vector<Service> services;
    bool preconfiguredUseOnly = false;
    /// The copy that a member is given holds only its own entry.
    std::vector<Member> members;
    /// Media and floor control go unprotected, in every service of the group.
    bool inClear = false;
    /// Only a temporary group has these. One of single users has an empty list.
    std::optional<std::vector<GroupId>> constituents;
    std::optional<RegroupMark> regrouped;
    /// Written for the call server and other makers' handsets. Nothing here reads them back.
    CallSettings calls;

    bool operator==(const GroupDocument&) const = default;
};

std::string writeGroupDocument(const GroupDocument& group);
/// Throws `Malformed`, `TooLarge`, or `Unsupported` for an extension that must be understood.
GroupDocument readGroupDocument(std::string_view xml);

} // namespace muster::documents
