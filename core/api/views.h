#pragma once

#include "api/private_file.h"
#include "model/key_owner.h"
#include "model/reason.h"
#include "model/states.h"

#include <QList>

#include <optional>

/// Views that several requests share. None holds a secret. In all views, a `Reason` stands beside its English wording.
namespace muster::api {

/// Views name the owner of a signalling key in the field that is otherwise a group's ID.
inline GroupId idInViews(const KeyOwner& owner)
{
    return GroupId::stored(owner.text());
}

struct GroupRef {
    GroupId id;
    QString name;

    void fields(auto& field)
    {
        field("id", id);
        field("name", name);
    }
};

struct UserRef {
    UserId id;
    QString name;

    void fields(auto& field)
    {
        field("id", id);
        field("name", name);
    }
};

struct KeyView {
    /// Eight hex digits: the GMK-ID, or the RGK's ID.
    QString id;
    KeyKind kind = KeyKind::Gmk;
    KeyState state = KeyState::Active;
    /// 1 for the first key of its group or regroup.
    int ordinal = 1;
    QString checkValue;
    Instant created;
    Instant activates;
    std::optional<Instant> expires;
    /// A partner made it, somebody here may have it who should not, and the partner has yet to replace it.
    bool exposed = false;

    void fields(auto& field)
    {
        field("id", id);
        field("kind", kind);
        field("state", state);
        field("ordinal", ordinal);
        field("check_value", checkValue);
        field("created", created);
        field("activates", activates);
        field("expires", expires);
        field("exposed", exposed);
    }
};

struct RegroupView {
    /// Empty in a user regroup.
    QList<GroupRef> groups;
    /// How many users are in it by name, and not through a group.
    int userCount = 0;
    Keying keying = Keying::Seeded;
    /// Its ID is null in a temporary group.
    GroupRef preconfiguredGroup;
    /// Empty while the preconfigured group has no key.
    QString gmkId;
    Instant created;
    QString createdBy;
    /// The partners' groups in a temporary group that this site has made.
    QList<GroupRef> partnerGroups;
    /// The domain of the partner that has made it and makes its keys; empty if this site has.
    QString primary;
    /// The partners in it to which there is no link, so that what is shown of it may not be so on their side.
    QStringList outOfTouch;

    void fields(auto& field)
    {
        field("groups", groups);
        field("user_count", userCount);
        field("keying", keying);
        field("preconfigured_group", preconfiguredGroup);
        field("gmk_id", gmkId);
        field("created", created);
        field("created_by", createdBy);
        field("partner_groups", partnerGroups);
        field("primary", primary);
        field("out_of_touch", outOfTouch);
    }
};

struct GroupSettingsView {
    Affiliation affiliation = Affiliation::Implicit;
    bool rekeyOnJoin = false;
    /// Zero for never.
    std::chrono::seconds rotationInterval = {};
    bool emergencyGroup = false;
    GroupFormat format = GroupFormat::Standard;
    bool splitKeys = false;
    bool segregated = false;
    CallSettings calls;

    void fields(auto& field)
    {
        field("affiliation", affiliation);
        field("rekey_on_join", rekeyOnJoin);
        field("rotation_interval", rotationInterval);
        field("emergency_group", emergencyGroup);
        field("format", format);
        field("split_keys", splitKeys);
        field("segregated", segregated);
        field("invite_members", calls.inviteMembers);
        field("maximum_duration", calls.maximumDuration);
        field("hang_time", calls.hangTime);
        field("priority", calls.priority);
    }
};

/// A key that has gone out ahead of its activation.
struct NextKeyView : KeyView {
    /// Where the members stand with this key. They are ready once it is acknowledged or confirmed.
    Tally tally;

    void fields(auto& field)
    {
        KeyView::fields(field);
        field("tally", tally);
    }
};

struct EmergencyView {
    EmergencyMode mode = EmergencyMode::Secure;
    Instant since;
    QString declaredBy;
    /// For `refused` and `clear`: what failed, as a sentence.
    QString cause;
    Reason causeCode;

    void fields(auto& field)
    {
        field("mode", mode);
        field("since", since);
        field("declared_by", declaredBy);
        field("cause", cause);
        field("cause_code", causeCode);
    }
};

struct AlertView {
    UserRef user;
    Instant since;

    void fields(auto& field)
    {
        field("user", user);
        field("since", since);
    }
};

/// The last radio check under the active key, in members.
struct CheckView {
    Instant asked;
    int passed = 0;
    int failed = 0;
    int waiting = 0;
    int unchecked = 0;

    void fields(auto& field)
    {
        field("asked", asked);
        field("passed", passed);
        field("failed", failed);
        field("waiting", waiting);
        field("unchecked", unchecked);
    }
};

/// A group or a regroup.
struct GroupSummary {
    GroupId id;
    QString name;
    QList<Service> services;
    bool preconfigured = false;
    /// The active key.
    std::optional<KeyView> key;
    /// Both count each partner's group in a temporary group as one member.
    int memberCount = 0;
    Tally tally;
    /// Locked-out members also count as rejected in the tally.
    int lockedOutCount = 0;
    /// Only for a regroup.
    std::optional<RegroupView> regroup;
    /// Only for a group that is a constituent of a regroup.
    std::optional<GroupRef> regroupedInto;
    /// These five are only for a group; the last three also for a temporary group or a MuSiK.
    std::optional<GroupSettingsView> settings;
    std::optional<KeyView> floorKey;
    std::optional<NextKeyView> nextKey;
    /// When the next key takes over, sent or not. Nothing if the group never rotates, has no key, or is held.
    std::optional<Instant> rotationDue;
    /// The group or regroup whose emergency holds its rotation.
    std::optional<GroupRef> rotationHeldBy;
    std::optional<EmergencyView> emergency;
    /// Oldest first.
    QList<AlertView> alerts;
    std::optional<CheckView> check;

    KeyOwner owner() const { return KeyOwner::fromText(id.text()); }

    void fields(auto& field)
    {
        field("id", id);
        field("name", name);
        field("services", services);
        field("preconfigured", preconfigured);
        field("key", key);
        field("member_count", memberCount);
        field("tally", tally);
        field("locked_out_count", lockedOutCount);
        field("regroup", regroup);
        field("regrouped_into", regroupedInto);
        field("settings", settings);
        field("floor_key", floorKey);
        field("next_key", nextKey);
        field("rotation_due", rotationDue);
        field("rotation_held_by", rotationHeldBy);
        field("emergency", emergency);
        field("alerts", alerts);
        field("check", check);
    }
};

struct MemberStatus {
    UserId id;
    QString name;
    HoldingState state = HoldingState::Pending;
    /// A lower-case phrase, or empty.
    QString reason;
    Reason reasonCode;
    Instant since;
    /// In a group regroup, the names of the member's constituent groups.
    QStringList through;
    /// When the radio in question was last connected, if it has been and is not now.
    std::optional<Instant> offlineSince;
    bool lockedOut = false;
    bool receiveOnly = false;
    /// Nothing unless there has been a radio check under the active key.
    std::optional<CheckResult> check;
    /// Why it is unchecked, as a lower-case phrase.
    QString checkReason;
    Reason checkReasonCode;
    /// Set where this stands for a whole group of that partner, whose ID and name it then has.
    QString partner;
    /// A radio of the member has rejected this MuSiK, so its signalling must go by unicast.
    bool unicastOnly = false;
    /// Its rank for the floor.
    int priority = 0;
    /// A connected radio of the member is affiliated.
    bool affiliated = false;

    void fields(auto& field)
    {
        field("id", id);
        field("name", name);
        field("state", state);
        field("reason", reason);
        field("reason_code", reasonCode);
        field("since", since);
        field("through", through);
        field("offline_since", offlineSince);
        field("locked_out", lockedOut);
        field("receive_only", receiveOnly);
        field("check", check);
        field("check_reason", checkReason);
        field("check_reason_code", checkReasonCode);
        field("partner", partner);
        field("unicast_only", unicastOnly);
        field("priority", priority);
        field("affiliated", affiliated);
    }
};

struct GroupStatus : GroupSummary {
    /// Worst state first, then by name.
    QList<MemberStatus> members;
    /// For a regroup: the members of its preconfigured group who are not in it.
    int outsiderCount = 0;
    /// Those of them who may have its active GMK, because it was sent to them or exported for them.
    int outsidersWithGmk = 0;

    void fields(auto& field)
    {
        GroupSummary::fields(field);
        field("members", members);
        field("outsider_count", outsiderCount);
        field("outsiders_with_gmk", outsidersWithGmk);
    }
};

/// A key that a change made or revoked.
struct KeyChange {
    GroupRef group;
    /// Empty for a new key in a preview, since the real one will differ.
    QString keyId;
    KeyKind kind = KeyKind::Gmk;
    KeyState state = KeyState::Active;
    int memberCount = 0;

    void fields(auto& field)
    {
        field("group", group);
        field("key_id", keyId);
        field("kind", kind);
        field("state", state);
        field("member_count", memberCount);
    }
};

/// What a change did or, in a preview, would do.
struct Report {
    /// One sentence.
    QString summary;
    bool dryRun = false;
    /// False if everything was as asked already.
    bool changed = false;
    QList<KeyChange> keys;
    /// Whole sentences that the operator should read before going on.
    QStringList warnings;
    /// The groups and regroups whose radios are now owed something; see `DeliveryProgress`.
    QList<GroupId> groups;
    /// Only in a preview. A change that is sent with it is refused if it would no longer do what was shown.
    QString basis;

    void fields(auto& field)
    {
        field("summary", summary);
        field("dry_run", dryRun);
        field("changed", changed);
        field("keys", keys);
        field("warnings", warnings);
        field("groups", groups);
        field("basis", basis);
    }
};

struct FileReport : Report {
    /// They travel beside the JSON, not in it.
    std::vector<PrivateFile> files;
};

} // namespace muster::api
