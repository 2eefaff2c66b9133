#pragma once

#include "api/call.h"
#include "api/views.h"

/// Wherever a request names a user, group or regroup, it takes a name or an MC ID.
namespace muster::api {

/// The live regroups, newest first.
struct RegroupList {
    static constexpr Route route{"regroup.list", Role::Viewer, Effect::Query};
    using Reply = QList<GroupSummary>;

    void fields(auto& /*field*/) {}
};

struct RegroupStatusRequest {
    static constexpr Route route{"regroup.status", Role::Viewer, Effect::Query};
    using Reply = GroupStatus;

    QString regroup;

    void fields(auto& field) { field("regroup", regroup); }
};

struct PreconfiguredChoice {
    GroupId id;
    QString name;
    /// How many of the regroup's members are in it.
    int covers = 0;
    bool hasKey = false;

    void fields(auto& field)
    {
        field("id", id);
        field("name", name);
        field("covers", covers);
        field("has_key", hasKey);
    }
};

/// A partner's group that its partner has refused, or has not answered for.
struct LeftOut : GroupRef {
    QString partner;
    /// A lower-case phrase.
    QString reason;
    Reason reasonCode;

    void fields(auto& field)
    {
        GroupRef::fields(field);
        field("partner", partner);
        field("reason", reason);
        field("reason_code", reasonCode);
    }
};

struct RegroupReport : Report {
    GroupId id;
    QString name;
    int memberCount = 0;
    GroupRef preconfiguredGroup;
    /// Every preconfigured group, best first.
    QList<PreconfiguredChoice> choices;
    /// The members who will not get the key now, and why: `rejected` if they cannot, `pending` if they may later.
    QList<MemberStatus> withoutKey;
    /// The members of the preconfigured group who are not in the regroup. With inherited keying they can listen.
    int outsiderCount = 0;
    Keying keying = Keying::Seeded;
    QList<LeftOut> leftOut;
    /// The MC service server at which it is requested. Empty if this site tells the radios itself.
    QString upstream;

    void fields(auto& field)
    {
        Report::fields(field);
        field("id", id);
        field("name", name);
        field("member_count", memberCount);
        field("preconfigured_group", preconfiguredGroup);
        field("choices", choices);
        field("without_key", withoutKey);
        field("outsider_count", outsiderCount);
        field("keying", keying);
        field("left_out", leftOut);
        field("upstream", upstream);
    }
};

/// A group regroup if it names groups, which may have single users beside them; otherwise a user regroup.
struct RegroupCreate {
    static constexpr Route route{"regroup.create", Role::Dispatcher, Effect::Change};
    using Reply = RegroupReport;

    /// If empty, the site proposes one.
    QString name;
    QStringList groups;
    QStringList users;
    /// By default the preconfigured group that covers most of the members.
    QString preconfigured;
    /// By default `seeded`, or `own` if a partner's group is named. At an upstream server that has not declared seeds,
    /// `seeded` becomes `inherited`.
    std::optional<Keying> keying;
    /// Starts a saved plan, in place of the three lists and the keying. The name is then by default the plan's.
    QString plan;
    /// Go on without the groups of a partner that refuses or stays silent. Otherwise nothing is made.
    bool leaveOut = false;

    void fields(auto& field)
    {
        field("name", name);
        field("groups", groups);
        field("users", users);
        field("preconfigured", preconfigured);
        field("keying", keying);
        field("plan", plan);
        field("leave_out", leaveOut);
    }
};

struct RegroupAdd {
    static constexpr Route route{"regroup.add", Role::Dispatcher, Effect::Change};
    using Reply = RegroupReport;

    QString regroup;
    QStringList groups;
    QStringList users;
    /// Each a group or a user, whichever it names.
    QStringList names;
    /// As in `RegroupCreate`.
    bool leaveOut = false;

    void fields(auto& field)
    {
        field("regroup", regroup);
        field("groups", groups);
        field("users", users);
        field("names", names);
        field("leave_out", leaveOut);
    }
};

/// The remaining members get a new seed.
struct RegroupRemove {
    static constexpr Route route{"regroup.remove", Role::Dispatcher, Effect::Change};
    using Reply = Report;

    QString regroup;
    QStringList groups;
    QStringList users;
    /// Each a group or a user, whichever it names.
    QStringList names;

    void fields(auto& field)
    {
        field("regroup", regroup);
        field("groups", groups);
        field("users", users);
        field("names", names);
    }
};

struct RegroupReseed {
    static constexpr Route route{"regroup.reseed", Role::Dispatcher, Effect::Change};
    using Reply = Report;

    QString regroup;

    void fields(auto& field) { field("regroup", regroup); }
};

/// Erases the seed, and tells the radios to drop it.
struct RegroupEnd {
    static constexpr Route route{"regroup.end", Role::Dispatcher, Effect::Change};
    using Reply = Report;

    /// With an upstream server, also the MC ID of one that only that server may have.
    QString regroup;
    /// Do not ask the upstream server at which it was requested.
    bool hereOnly = false;

    void fields(auto& field)
    {
        field("regroup", regroup);
        field("here_only", hereOnly);
    }
};

struct PlanView {
    QString name;
    QList<GroupRef> groups;
    QList<UserRef> users;
    /// Nothing if the best preconfigured group is chosen when the plan starts.
    std::optional<GroupRef> preconfiguredGroup;
    Keying keying = Keying::Seeded;
    /// The IDs of what it names that has since been deleted. It starts without them.
    QStringList missing;

    void fields(auto& field)
    {
        field("name", name);
        field("groups", groups);
        field("users", users);
        field("preconfigured_group", preconfiguredGroup);
        field("keying", keying);
        field("missing", missing);
    }
};

/// By name.
struct PlanList {
    static constexpr Route route{"plan.list", Role::Viewer, Effect::Query};
    using Reply = QList<PlanView>;

    void fields(auto& /*field*/) {}
};

/// Keeps a regroup to be started later, in place of any plan of that name.
struct PlanSave {
    static constexpr Route route{"plan.save", Role::Dispatcher, Effect::Change};
    using Reply = Report;

    QString name;
    QStringList groups;
    QStringList users;
    QString preconfigured;
    std::optional<Keying> keying;

    void fields(auto& field)
    {
        field("name", name);
        field("groups", groups);
        field("users", users);
        field("preconfigured", preconfigured);
        field("keying", keying);
    }
};

struct PlanDelete {
    static constexpr Route route{"plan.delete", Role::Dispatcher, Effect::Change};
    using Reply = Report;

    QString plan;

    void fields(auto& field) { field("plan", plan); }
};

} // namespace muster::api
