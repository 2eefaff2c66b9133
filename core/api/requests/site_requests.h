#pragma once

#include "api/call.h"
#include "api/period_end.h"
#include "api/views.h"

namespace muster::api {

/// Something that keeps the site from its job, or soon may.
struct Problem {
    /// It never changes. Where the problem is a failure, it is the code of that error.
    QString code;
    /// It keeps the site from its job now.
    bool grave = false;
    /// Whole sentences, which may name members.
    QString detail;
    Reason detailCode;

    bool operator==(const Problem&) const = default;

    void fields(auto& field)
    {
        field("code", code);
        field("grave", grave);
        field("detail", detail);
        field("detail_code", detailCode);
    }
};

struct SiteStatusView {
    QString domain;
    /// False if the site was opened only to answer this request.
    bool serving = false;
    bool training = false;
    /// A restored copy that contacts nobody.
    bool drill = false;
    int radiosOnline = 0;
    int radiosEnrolled = 0;
    QString url;
    QString sipUri;
    /// The site's TLS authority, on the site's own machine.
    QString caFile;
    /// The details of the problems with TLS certificates and with the keys from an outside KMS.
    QString certificateWarning;
    EmergencyPolicy emergencyPolicy = EmergencyPolicy::Refuse;
    /// The backup's date, while the site is restored and not yet released.
    std::optional<Instant> restoredFrom;
    /// The host, port and name of its PostgreSQL database. Empty for a site on SQLite.
    QString database;
    /// The figures here are then the last that the node knew.
    bool databaseAway = false;
    /// The grave ones first.
    QList<Problem> problems;

    void fields(auto& field)
    {
        field("domain", domain);
        field("serving", serving);
        field("training", training);
        field("drill", drill);
        field("radios_online", radiosOnline);
        field("radios_enrolled", radiosEnrolled);
        field("url", url);
        field("sip_uri", sipUri);
        field("ca_file", caFile);
        field("certificate_warning", certificateWarning);
        field("emergency_policy", emergencyPolicy);
        field("restored_from", restoredFrom);
        field("database", database);
        field("database_away", databaseAway);
        field("problems", problems);
    }
};

struct SiteStatus {
    static constexpr Route route{"site.status", Role::Viewer, Effect::Query};
    using Reply = SiteStatusView;

    void fields(auto& /*field*/) {}
};

/// Sets what is given.
struct SitePolicy {
    static constexpr Route route{"site.policy", Role::Administrator, Effect::Change};
    using Reply = Report;

    std::optional<EmergencyPolicy> emergency;

    void fields(auto& field) { field("emergency", emergency); }
};

struct Revision {
    qint64 revision = 0;

    void fields(auto& field) { field("revision", revision); }
};

/// Answers once the site's revision differs from `after`, or after half a minute.
struct SiteChanges {
    static constexpr Route route{"site.changes", Role::Viewer, Effect::Wait};
    using Reply = Revision;

    qint64 after = 0;

    void fields(auto& field) { field("after", after); }
};

struct BoardView {
    qint64 revision = 0;
    /// If false, `groups` and `removed` hold only what changed after the revision that was given.
    bool complete = true;
    /// Groups and live regroups, in no order.
    QList<GroupSummary> groups;
    QList<GroupId> removed;
    int radiosOnline = 0;
    int radiosEnrolled = 0;
    /// Changes whenever a user, or the groups that a user is in, does; or an operator.
    qint64 usersRevision = 0;
    /// As in `SiteStatusView`.
    std::optional<Instant> restoredFrom;
    /// Their URLs.
    QStringList nodesRunning;
    QStringList nodesStopped;
    /// As in `SiteStatusView`, and always the whole list.
    QList<Problem> problems;

    void fields(auto& field)
    {
        field("revision", revision);
        field("complete", complete);
        field("groups", groups);
        field("removed", removed);
        field("radios_online", radiosOnline);
        field("radios_enrolled", radiosEnrolled);
        field("users_revision", usersRevision);
        field("restored_from", restoredFrom);
        field("nodes_running", nodesRunning);
        field("nodes_stopped", nodesStopped);
        field("problems", problems);
    }
};

struct SiteBoard {
    static constexpr Route route{"site.board", Role::Viewer, Effect::Query};
    using Reply = BoardView;

    /// The revision of the last reply, or 0.
    qint64 after = 0;

    void fields(auto& field) { field("after", after); }
};

struct Straggler : MemberStatus {
    /// The group in which the member's state is worst.
    GroupRef group;

    void fields(auto& field)
    {
        MemberStatus::fields(field);
        field("group", group);
    }
};

struct Progress {
    /// Answers that connected radios, and partners that can be reached, still owe.
    int awaited = 0;
    /// The rest only if asked for. Each member counts once, and none that is locked out.
    int memberCount = 0;
    /// Those who have confirmed in every one of the groups.
    int confirmedCount = 0;
    /// The others, worst first. After a lock-out, those who may still talk with a key that the lost radio has.
    QList<Straggler> stragglers;
    /// Those of the groups whose key is exposed until a partner sends another.
    QList<GroupRef> exposed;

    void fields(auto& field)
    {
        field("awaited", awaited);
        field("member_count", memberCount);
        field("stragglers", stragglers);
        field("exposed", exposed);
        field("confirmed_count", confirmedCount);
    }
};

struct DeliveryProgress {
    static constexpr Route route{"delivery.progress", Role::Viewer, Effect::Query};
    using Reply = Progress;

    QStringList groups;
    bool withStragglers = false;
    /// The ID of a user. The stragglers are then those of its last lock-out.
    QString lockedOut;

    void fields(auto& field)
    {
        field("groups", groups);
        field("with_stragglers", withStragglers);
        field("locked_out", lockedOut);
    }
};

enum class FoundKind {
    Regroup,
    Group,
    User,
    Key,
    /// A group or regroup that has ended or been deleted.
    Past,
};

inline EnumNames namesOf(FoundKind /*unused*/)
{
    static constexpr std::array names{"regroup", "group", "user", "key", "past"};
    return names;
}

struct Found {
    FoundKind kind = FoundKind::Group;
    /// An MC ID, or a key ID.
    QString id;
    /// For a key, that of its group or regroup.
    QString name;

    void fields(auto& field)
    {
        field("kind", kind);
        field("id", id);
        field("name", name);
    }
};

/// Whatever has the text in its name or ID, letter case aside. Best first: equal, then starting so, then the rest.
struct SiteSearch {
    static constexpr Route route{"site.search", Role::Viewer, Effect::Query};
    using Reply = QList<Found>;

    QString text;
    /// At most 200.
    int limit = 20;

    void fields(auto& field)
    {
        field("text", text);
        field("limit", limit);
    }
};

struct AuditRow {
    qint64 number = 0;
    Instant time;
    QString operatorName;
    /// The name of the request, such as `group.rotate`.
    QString action;
    /// The name of what it was done to.
    QString target;
    QString detail;
    /// Its own name for itself and, over the network, its address. Empty for what the site or a radio did.
    QString workstation;
    /// Of every user, group, regroup and key that it concerns. A row of an earlier release has none.
    QStringList ids;
    /// How many of them an abridged row leaves out.
    int moreIds = 0;
    /// In hex: the keyed hash that chains it to the row before.
    QString link;

    /// Short enough to read, however large the change was.
    AuditRow abridged() const;
    /// The detail, and then a sentence with the IDs.
    QString detailWithIds() const;
    /// Copies that share out the detail and then the IDs, for where a line or a cell has a limit. There is at least
    /// one.
    QList<AuditRow> inParts(qsizetype mostCharacters) const;

    void fields(auto& field)
    {
        field("number", number);
        field("time", time);
        field("operator", operatorName);
        field("workstation", workstation);
        field("action", action);
        field("target", target);
        field("detail", detail);
        field("ids", ids);
        field("more_ids", moreIds);
        field("link", link);
    }
};

/// The newest rows, oldest first.
struct AuditList {
    static constexpr Route route{"audit.list", Role::Viewer, Effect::Query};
    using Reply = QList<AuditRow>;

    /// 0 for all.
    int limit = 0;
    /// Only rows with a lower number; 0 for no bound.
    qint64 before = 0;
    /// These two include their ends.
    std::optional<Instant> from;
    std::optional<Instant> until;
    QString operatorName;
    /// A name or an MC ID. One that has been deleted or has ended is found by its ID.
    QString group;
    QString user;
    /// Only rows with a higher number. The limit then keeps the oldest of them, for whoever follows the log.
    std::optional<qint64> after;
    bool abridged = false;

    void fields(auto& field)
    {
        field("limit", limit);
        field("before", before);
        field("from", from);
        PeriodEnd end{until};
        field("until", end);
        field("operator", operatorName);
        field("group", group);
        field("user", user);
        field("after", after);
        field("abridged", abridged);
    }
};

struct AuditVerdict {
    bool intact = false;
    qint64 rows = 0;
    /// A sentence; empty if the audit log and the custody record are both intact.
    QString problem;
    /// Zero where only the audit log was checked.
    qint64 custodyEntries = 0;

    void fields(auto& field)
    {
        field("intact", intact);
        field("rows", rows);
        field("problem", problem);
        field("custody_entries", custodyEntries);
    }
};

struct AuditVerify {
    static constexpr Route route{"audit.verify", Role::Viewer, Effect::Query};
    using Reply = AuditVerdict;

    void fields(auto& /*field*/) {}
};

} // namespace muster::api
