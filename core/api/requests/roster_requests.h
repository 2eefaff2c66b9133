#pragma once

#include "api/call.h"
#include "api/views.h"
#include "model/roster.h"

namespace muster::api {

/// What is left empty stays as the site has it.
struct RosterEntry {
    QString id;
    /// A new user without one is named after its ID.
    QString name;
    /// Names or IDs.
    QStringList groups;
    /// Those of `groups` in which the user may only listen. It may talk in the others.
    std::optional<QStringList> receiveOnly;
    QString mcvideoId;
    QString mcdataId;
    std::optional<bool> mayRegroup;
    /// Where the file has it, for a refusal.
    QString place;

    void fields(auto& field)
    {
        field("id", id);
        field("name", name);
        field("groups", groups);
        field("receive_only", receiveOnly);
        field("mcvideo_id", mcvideoId);
        field("mcdata_id", mcdataId);
        field("may_regroup", mayRegroup);
        field("place", place);
    }
};

/// It is known by its ID if that is given, and otherwise by its name.
struct RosterGroup {
    QString id;
    QString name;
    std::optional<bool> preconfigured;
    QString place;

    void fields(auto& field)
    {
        field("id", id);
        field("name", name);
        field("preconfigured", preconfigured);
        field("place", place);
    }
};

enum class RosterAction { DeleteUser, Leave, ChangeUser, ChangeGroup, Join, AddGroup, AddUser };

inline EnumNames namesOf(RosterAction /*unused*/)
{
    static constexpr std::array names{"delete-user", "leave",     "change-user", "change-group",
                                      "join",        "add-group", "add-user"};
    return names;
}

/// What an import does to one user or group.
struct RosterChange {
    RosterAction action = RosterAction::AddUser;
    QString id;
    QString name;
    /// The names of the groups that the user joins or loses.
    QStringList groups;
    /// For a change, the rest of a sentence about it, such as "is now called Medic 5".
    QString detail;

    void fields(auto& field)
    {
        field("action", action);
        field("id", id);
        field("name", name);
        field("groups", groups);
        field("detail", detail);
    }
};

struct RosterReport : Report {
    /// In the order of `RosterAction`, so that those who are cut off come first.
    QList<RosterChange> changes;
    /// How many users are deleted or lose a group.
    int removalCount = 0;

    /// A roster that was cut short looks like one that removes many.
    bool needsConfirming() const
    {
        constexpr int mostUnconfirmed = 5;
        return removalCount > mostUnconfirmed;
    }

    void fields(auto& field)
    {
        Report::fields(field);
        field("changes", changes);
        field("removal_count", removalCount);
    }
};

/// All or nothing. Creates the users and groups that are missing, and removes nobody unless asked. No group is rekeyed
/// more than once.
struct RosterImport {
    static constexpr Route route{"roster.import", Role::KeyOfficer, Effect::Change};
    using Reply = RosterReport;

    /// What the audit log calls the roster, such as its file's name.
    QString source;
    QList<RosterEntry> users;
    /// A group that only has a name need not be here, if one of the users is in it.
    QList<RosterGroup> groups;
    /// Each group that the roster names loses the members that the roster does not give it.
    bool removeMembers = false;
    /// The users that the roster lacks are deleted.
    bool removeUsers = false;
    /// Must be the report's `removalCount` where that needs confirming. A preview does without.
    std::optional<int> confirmRemovals;

    void fields(auto& field)
    {
        field("source", source);
        field("users", users);
        field("groups", groups);
        field("remove_members", removeMembers);
        field("remove_users", removeUsers);
        field("confirm_removals", confirmRemovals);
    }
};

struct RosterView {
    /// By name, and with their groups given by ID.
    QList<RosterEntry> users;
    /// By name.
    QList<RosterGroup> groups;

    void fields(auto& field)
    {
        field("users", users);
        field("groups", groups);
    }
};

struct RosterExport {
    static constexpr Route route{"roster.export", Role::Viewer, Effect::Query};
    using Reply = RosterView;

    void fields(auto& /*field*/) {}
};

inline RosterImport importOf(const Roster& roster, const QString& source)
{
    RosterImport request{.source = source};
    request.users.reserve(roster.users.size());
    for (const Roster::Entry& user : roster.users) {
        request.users.append({user.id.text(), user.name, user.groups, user.receiveOnly, user.mcvideoId.text(),
                              user.mcdataId.text(), user.mayRegroup, user.place});
    }
    for (const Roster::GroupEntry& group : roster.groups) {
        request.groups.append({group.id.text(), group.name, group.preconfigured, group.place});
    }
    return request;
}

inline Roster rosterOf(const RosterView& view)
{
    Roster roster;
    roster.users.reserve(view.users.size());
    for (const RosterEntry& user : view.users) {
        roster.users.append({UserId::stored(user.id), user.name, user.groups, user.receiveOnly,
                             UserId::stored(user.mcvideoId), UserId::stored(user.mcdataId), user.mayRegroup});
    }
    for (const RosterGroup& group : view.groups) {
        roster.groups.append({GroupId::stored(group.id), group.name, group.preconfigured});
    }
    return roster;
}

} // namespace muster::api
