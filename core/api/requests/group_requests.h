#pragma once

#include "api/call.h"
#include "api/views.h"

/// Wherever a request names a user or a group, it takes a name or an MC ID.
namespace muster::api {

/// By name, without regroups.
struct GroupList {
    static constexpr Route route{"group.list", Role::Viewer, Effect::Query};
    using Reply = QList<GroupSummary>;

    void fields(auto& /*field*/) {}
};

/// Takes a regroup too.
struct GroupStatusRequest {
    static constexpr Route route{"group.status", Role::Viewer, Effect::Query};
    using Reply = GroupStatus;

    QString group;

    void fields(auto& field) { field("group", group); }
};

/// What can be set both on creating a group and later.
struct GroupSettings {
    std::optional<Affiliation> affiliation;
    std::optional<bool> rekeyOnJoin;
    /// From a minute to five years, or zero for never.
    std::optional<std::chrono::seconds> rotationInterval;
    std::optional<bool> emergencyGroup;
    /// Whether its multicast signalling has a MuSiK of its own.
    std::optional<bool> segregated;
    /// See `CallSettings`. The two times go up to a day.
    std::optional<bool> inviteMembers;
    std::optional<std::chrono::seconds> maximumDuration;
    std::optional<std::chrono::seconds> hangTime;
    std::optional<int> priority;

    void fields(auto& field)
    {
        field("affiliation", affiliation);
        field("rekey_on_join", rekeyOnJoin);
        field("rotation_interval", rotationInterval);
        field("emergency_group", emergencyGroup);
        field("segregated", segregated);
        field("invite_members", inviteMembers);
        field("maximum_duration", maximumDuration);
        field("hang_time", hangTime);
        field("priority", priority);
    }
};

/// The group has an active GMK at once.
struct GroupCreate {
    static constexpr Route route{"group.create", Role::KeyOfficer, Effect::Change};
    using Reply = Report;

    QString name;
    /// By default made from the name.
    QString id;
    bool preconfigured = false;
    /// By default MCPTT.
    QList<Service> services;
    QStringList users;
    GroupSettings settings;
    GroupFormat format = GroupFormat::Standard;
    /// Needs the draft format.
    bool splitKeys = false;

    void fields(auto& field)
    {
        field("name", name);
        field("id", id);
        field("preconfigured", preconfigured);
        field("services", services);
        field("users", users);
        field("settings", settings);
        field("format", format);
        field("split_keys", splitKeys);
    }
};

/// Sets what is given.
struct GroupChange {
    static constexpr Route route{"group.change", Role::KeyOfficer, Effect::Change};
    using Reply = Report;

    QString group;
    std::optional<QString> name;
    std::optional<bool> preconfigured;
    std::optional<QList<Service>> services;
    GroupSettings settings;

    void fields(auto& field)
    {
        field("group", group);
        field("name", name);
        field("preconfigured", preconfigured);
        field("services", services);
        field("settings", settings);
    }
};

struct GroupDelete {
    static constexpr Route route{"group.delete", Role::KeyOfficer, Effect::Change};
    using Reply = Report;

    QString group;

    void fields(auto& field) { field("group", group); }
};

struct GroupAdd {
    static constexpr Route route{"group.add", Role::KeyOfficer, Effect::Change};
    using Reply = Report;

    QString group;
    QStringList users;
    /// If given, these two are set for those who are members already too.
    std::optional<bool> receiveOnly;
    std::optional<int> priority;

    void fields(auto& field)
    {
        field("group", group);
        field("users", users);
        field("receive_only", receiveOnly);
        field("priority", priority);
    }
};

/// The group gets a new GMK, and the regroups concerned new seeds.
struct GroupRemove {
    static constexpr Route route{"group.remove", Role::KeyOfficer, Effect::Change};
    using Reply = Report;

    QString group;
    QStringList users;

    void fields(auto& field)
    {
        field("group", group);
        field("users", users);
    }
};

struct GroupRotate {
    static constexpr Route route{"group.rotate", Role::KeyOfficer, Effect::Change};
    using Reply = Report;

    QString group;
    /// The key goes out now, and takes over then. By default it takes over at once.
    std::optional<Instant> at;

    void fields(auto& field)
    {
        field("group", group);
        field("at", at);
    }
};

/// Revokes every key of the group that is still in use.
struct GroupRevoke {
    static constexpr Route route{"group.revoke", Role::KeyOfficer, Effect::Change};
    using Reply = Report;

    QString group;
    bool noReplacement = false;

    void fields(auto& field)
    {
        field("group", group);
        field("no_replacement", noReplacement);
    }
};

/// A radio check: each member is asked to decrypt under the active key. Takes a regroup too.
struct GroupCheck {
    static constexpr Route route{"group.check", Role::Dispatcher, Effect::Change};
    using Reply = Report;

    QString group;

    void fields(auto& field) { field("group", group); }
};

/// The active key, sealed to each member who is not locked out, for loading where there is no network. It counts as
/// sent. The reply's one file is JSON Lines: `{"member", "message"}`.
struct GroupExportKeys {
    static constexpr Route route{"group.export-keys", Role::KeyOfficer, Effect::Change};
    using Reply = FileReport;

    QString group;

    void fields(auto& field) { field("group", group); }
};

} // namespace muster::api
