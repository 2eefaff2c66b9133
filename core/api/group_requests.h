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

    void fields(auto& field)
    {
        field("name", name);
        field("id", id);
        field("preconfigured", preconfigured);
        field("services", services);
        field("users", users);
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

    void fields(auto& field)
    {
        field("group", group);
        field("name", name);
        field("preconfigured", preconfigured);
        field("services", services);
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

    void fields(auto& field)
    {
        field("group", group);
        field("users", users);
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

    void fields(auto& field) { field("group", group); }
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

/// The active key, sealed to each member, for loading where there is no network. It counts as sent. The reply's one
/// file is JSON Lines: `{"member", "message"}`.
struct GroupExportKeys {
    static constexpr Route route{"group.export-keys", Role::KeyOfficer, Effect::Change};
    using Reply = FileReport;

    QString group;

    void fields(auto& field) { field("group", group); }
};

} // namespace muster::api
