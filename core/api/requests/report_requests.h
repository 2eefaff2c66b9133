#pragma once

#include "api/requests/site_requests.h"

/// What reports are made from. A long one comes in parts: ask again with `after` set to the reply's `next`, until that
/// is empty. Each report gets one audit row, however many parts it has.
namespace muster::api {

/// Where a report comes from, when, and for whom.
struct Origin {
    QString site;
    bool training = false;
    Instant made;
    QString operatorName;

    void fields(auto& field)
    {
        field("site", site);
        field("training", training);
        field("made", made);
        field("operator", operatorName);
    }
};

/// Where one member stands in one group or regroup.
struct KeyStateRow {
    UserRef user;
    /// Nothing for a member who is in no group, and then the rest says nothing either.
    std::optional<GroupRef> group;
    /// Empty while the group has no key.
    QString keyId;
    std::optional<HoldingState> state;
    /// A lower-case phrase, or empty.
    QString reason;
    Reason reasonCode;
    std::optional<Instant> since;

    void fields(auto& field)
    {
        field("user", user);
        field("group", group);
        field("key_id", keyId);
        field("state", state);
        field("reason", reason);
        field("reason_code", reasonCode);
        field("since", since);
    }
};

struct KeyStates {
    Origin origin;
    /// Nothing for the whole site.
    std::optional<GroupSummary> group;
    /// By the members' MC IDs.
    QList<KeyStateRow> rows;
    QString next;

    void fields(auto& field)
    {
        field("origin", origin);
        field("group", group);
        field("rows", rows);
        field("next", next);
    }
};

struct ReportKeys {
    static constexpr Route route{"report.keys", Role::Viewer, Effect::Query};
    using Reply = KeyStates;

    /// A group or regroup; empty for the whole site.
    QString group;
    QString after;

    void fields(auto& field)
    {
        field("group", group);
        field("after", after);
    }
};

struct LockOutSummary {
    /// With the name that it had then.
    UserRef user;
    /// 1 for the user's first lock-out.
    int ordinal = 1;
    Instant time;
    QString madeBy;
    int radios = 0;
    std::optional<Instant> reinstated;
    QString reinstatedBy;

    void fields(auto& field)
    {
        field("user", user);
        field("ordinal", ordinal);
        field("time", time);
        field("made_by", madeBy);
        field("radios", radios);
        field("reinstated", reinstated);
        field("reinstated_by", reinstatedBy);
    }
};

/// Every lock-out that there has been, newest first. It is a list that pages refresh, so it gets no audit row.
struct ReportLockOuts {
    static constexpr Route route{"report.lock-outs", Role::Viewer, Effect::Query};
    using Reply = QList<LockOutSummary>;

    /// Empty for everybody's.
    QString user;

    void fields(auto& field) { field("user", user); }
};

struct LostKeyView {
    /// With the name that it had then.
    GroupRef group;
    QString keyId;
    KeyKind kind = KeyKind::Gmk;
    /// Just before the lock-out.
    KeyState state = KeyState::Active;
    /// Nothing if the user could not have it, and it was revoked along with a key that the user could have.
    std::optional<ExposedBy> how;
    /// These two are empty if the group was left without a key.
    QString replacementId;
    std::optional<Instant> replaced;
    /// The other members who were owed the replacement, and how many may still talk with the lost key.
    int memberCount = 0;
    int awaitedCount = 0;

    void fields(auto& field)
    {
        field("group", group);
        field("key_id", keyId);
        field("kind", kind);
        field("state", state);
        field("how", how);
        field("replacement_id", replacementId);
        field("replaced", replaced);
        field("member_count", memberCount);
        field("awaited_count", awaitedCount);
    }
};

struct LockOutRecord {
    Origin origin;
    LockOutSummary lockOut;
    /// By the names of their groups.
    QList<LostKeyView> keys;
    /// Who may still talk with a key that the lost radio has, and where each stands with today's key. By name.
    QList<KeyStateRow> awaited;

    void fields(auto& field)
    {
        field("origin", origin);
        field("lock_out", lockOut);
        field("keys", keys);
        field("awaited", awaited);
    }
};

struct ReportLockOut {
    static constexpr Route route{"report.lock-out", Role::Viewer, Effect::Query};
    using Reply = LockOutRecord;

    /// A name or an MC ID, also of a user who has been deleted since.
    QString user;
    /// 0 for the last.
    int ordinal = 0;

    void fields(auto& field)
    {
        field("user", user);
        field("ordinal", ordinal);
    }
};

/// As in `AuditList`. What is empty selects all.
struct AuditSelection {
    std::optional<Instant> from;
    std::optional<Instant> until;
    QString operatorName;
    QString group;
    QString user;
    /// Text that the row must have in any field but its number, letter case aside.
    QString containing;

    void fields(auto& field)
    {
        field("from", from);
        PeriodEnd end{until};
        field("until", end);
        field("operator", operatorName);
        field("group", group);
        field("user", user);
        field("containing", containing);
    }
};

struct AuditExtract {
    Origin origin;
    AuditSelection selection;
    /// On the whole log, whatever was selected. Only the first part has it.
    std::optional<AuditVerdict> chain;
    /// Newest first.
    QList<AuditRow> rows;
    QString next;

    void fields(auto& field)
    {
        field("origin", origin);
        field("selection", selection);
        field("chain", chain);
        field("rows", rows);
        field("next", next);
    }
};

struct ReportAudit : AuditSelection {
    static constexpr Route route{"report.audit", Role::Viewer, Effect::Query};
    using Reply = AuditExtract;

    QString after;

    void fields(auto& field)
    {
        AuditSelection::fields(field);
        field("after", after);
    }
};

} // namespace muster::api
