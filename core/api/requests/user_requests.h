#pragma once

#include "api/call.h"
#include "api/views.h"
#include "model/exposure.h"
#include "model/name_order.h"

/// Wherever a request names a user or a group, it takes a name or an MC ID.
namespace muster::api {

struct UserSummary {
    UserId id;
    QString name;
    /// Names.
    QStringList groups;
    /// Null unless separate.
    UserId mcvideoId;
    UserId mcdataId;
    bool mayRegroup = false;
    int radiosEnrolled = 0;
    int radiosOnline = 0;
    std::optional<Instant> lockedOut;
    Dialect dialect = Dialect::Standard;

    void fields(auto& field)
    {
        field("id", id);
        field("name", name);
        field("groups", groups);
        field("mcvideo_id", mcvideoId);
        field("mcdata_id", mcdataId);
        field("may_regroup", mayRegroup);
        field("radios_enrolled", radiosEnrolled);
        field("radios_online", radiosOnline);
        field("locked_out", lockedOut);
        field("dialect", dialect);
    }
};

/// The order of every list of users.
inline bool isListedBefore(const UserSummary& a, const UserSummary& b)
{
    return a.name != b.name ? comesBefore(a.name, b.name) : a.id < b.id;
}

struct UserChangesView {
    qint64 revision = 0;
    /// If false, `users` and `removed` hold only what changed after the revision that was given.
    bool complete = true;
    /// By name.
    QList<UserSummary> users;
    QList<UserId> removed;

    void fields(auto& field)
    {
        field("revision", revision);
        field("complete", complete);
        field("users", users);
        field("removed", removed);
    }
};

/// For keeping a copy of the list of users up to date.
struct UserChanges {
    static constexpr Route route{"user.changes", Role::Viewer, Effect::Query};
    using Reply = UserChangesView;

    /// The revision of the last reply, or 0.
    qint64 after = 0;

    void fields(auto& field) { field("after", after); }
};

/// By name.
struct UserList {
    static constexpr Route route{"user.list", Role::Viewer, Effect::Query};
    using Reply = QList<UserSummary>;

    void fields(auto& /*field*/) {}
};

struct Refusal {
    StartUpStep step = StartUpStep::SignIn;
    Instant time;
    QString cause;
    /// Empty if none is known.
    QString remedy;
    /// The dialect that the form of the request points to, if the user has another.
    std::optional<Dialect> dialect;

    void fields(auto& field)
    {
        field("step", step);
        field("time", time);
        field("cause", cause);
        field("remedy", remedy);
        field("dialect", dialect);
    }
};

/// How far a radio got: while it is on line, on this connection.
struct StartUpView {
    std::optional<StartUpStep> reached;
    /// The last, unless the radio has since passed that step.
    std::optional<Refusal> refusal;

    void fields(auto& field)
    {
        field("reached", reached);
        field("refusal", refusal);
    }
};

struct RadioView {
    int number = 0;
    QString clientId;
    Instant enrolled;
    bool online = false;
    std::optional<Instant> lastSeen;
    Credential credential = Credential::Enrolment;
    /// False once the user has logged off or moved to another handset, or another user has taken this one.
    bool inUse = true;
    StartUpView startUp;

    void fields(auto& field)
    {
        field("number", number);
        field("client_id", clientId);
        field("enrolled", enrolled);
        field("online", online);
        field("last_seen", lastSeen);
        field("credential", credential);
        field("in_use", inUse);
        field("start_up", startUp);
    }
};

struct UserKey {
    GroupRef group;
    bool isRegroup = false;
    /// Empty if the group has no key.
    QString keyId;
    HoldingState state = HoldingState::Pending;
    QString reason;
    Reason reasonCode;
    Instant since;
    bool receiveOnly = false;
    bool affiliated = false;

    void fields(auto& field)
    {
        field("group", group);
        field("is_regroup", isRegroup);
        field("key_id", keyId);
        field("state", state);
        field("reason", reason);
        field("reason_code", reasonCode);
        field("since", since);
        field("receive_only", receiveOnly);
        field("affiliated", affiliated);
    }
};

/// One radio's record for one key.
struct SentKey {
    GroupRef group;
    QString keyId;
    KeyState keyState = KeyState::Active;
    int radio = 0;
    HoldingState state = HoldingState::Sent;
    QString reason;
    Reason reasonCode;
    Instant firstSent;
    Instant since;

    void fields(auto& field)
    {
        field("group", group);
        field("key_id", keyId);
        field("key_state", keyState);
        field("radio", radio);
        field("state", state);
        field("reason", reason);
        field("reason_code", reasonCode);
        field("first_sent", firstSent);
        field("since", since);
    }
};

struct UserDetails : UserSummary {
    QList<RadioView> radios;
    /// One for each of the user's regroups and groups.
    QList<UserKey> keys;
    /// All that the site still has on record, newest first. The audit log has the rest of its history.
    QList<SentKey> sent;
    /// Of a handset that has begun to start up as this user, and has yet to name itself.
    std::optional<StartUpView> startUp;
    bool hasPassword = false;
    bool hasTransportKeys = false;

    void fields(auto& field)
    {
        UserSummary::fields(field);
        field("radios", radios);
        field("keys", keys);
        field("sent", sent);
        field("start_up", startUp);
        field("has_password", hasPassword);
        field("has_transport_keys", hasTransportKeys);
    }
};

struct UserShow {
    static constexpr Route route{"user.show", Role::Viewer, Effect::Query};
    using Reply = UserDetails;

    QString user;

    void fields(auto& field) { field("user", user); }
};

struct UserKeys {
    UserId id;
    QList<UserKey> keys;

    void fields(auto& field)
    {
        field("id", id);
        field("keys", keys);
    }
};

/// For a grid: where each of these users stands in each of its groups and regroups. An unknown ID is left out.
struct UserStates {
    static constexpr Route route{"user.states", Role::Viewer, Effect::Query};
    using Reply = QList<UserKeys>;

    /// MC IDs, at most 500.
    QStringList users;

    void fields(auto& field) { field("users", users); }
};

struct UserCreate {
    static constexpr Route route{"user.create", Role::KeyOfficer, Effect::Change};
    using Reply = Report;

    /// Without a domain it takes the site's.
    QString id;
    /// By default the user part of the ID.
    QString name;
    QString mcvideoId;
    QString mcdataId;
    bool mayRegroup = false;
    QStringList groups;
    Dialect dialect = Dialect::Standard;

    void fields(auto& field)
    {
        field("id", id);
        field("name", name);
        field("mcvideo_id", mcvideoId);
        field("mcdata_id", mcdataId);
        field("may_regroup", mayRegroup);
        field("groups", groups);
        field("dialect", dialect);
    }
};

/// Sets what is given. An empty ID ends a separate one.
struct UserChange {
    static constexpr Route route{"user.change", Role::KeyOfficer, Effect::Change};
    using Reply = Report;

    QString user;
    std::optional<QString> name;
    std::optional<QString> mcvideoId;
    std::optional<QString> mcdataId;
    std::optional<bool> mayRegroup;
    /// If the dialect changes, the user's live keys are sent again.
    std::optional<Dialect> dialect;
    /// To change many alike, besides `user` or in its place: these users, and the present members of these groups.
    /// A name or an ID cannot be given then.
    QStringList users;
    QStringList membersOf;

    void fields(auto& field)
    {
        field("user", user);
        field("name", name);
        field("mcvideo_id", mcvideoId);
        field("mcdata_id", mcdataId);
        field("may_regroup", mayRegroup);
        field("dialect", dialect);
        field("users", users);
        field("members_of", membersOf);
    }
};

/// Also replaces every key that the users could use.
struct UserDelete {
    static constexpr Route route{"user.delete", Role::KeyOfficer, Effect::Change};
    using Reply = Report;

    QStringList users;

    void fields(auto& field) { field("users", users); }
};

/// One more radio for each user. The reply's `files` are their enrolment files, which are given out only this once.
struct UserEnrol {
    static constexpr Route route{"user.enrol", Role::KeyOfficer, Effect::Change};
    using Reply = FileReport;

    QStringList users;
    /// Every user who has no radio.
    bool all = false;

    void fields(auto& field)
    {
        field("users", users);
        field("all", all);
    }
};

/// Sets the password with which the user signs in on a handset, and ends the user's sign-ins.
struct UserPassword {
    static constexpr Route route{"user.password", Role::KeyOfficer, Effect::Change};
    using Reply = Report;

    QString user;
    /// The file `new-password`, which a preview can do without.
    std::vector<PrivateFile> files;

    void fields(auto& field) { field("user", user); }
};

struct ExposedKey {
    GroupRef group;
    QString keyId;
    KeyKind kind = KeyKind::Gmk;
    KeyState state = KeyState::Active;
    ExposedBy how = ExposedBy::Sent;
    /// The group's or regroup's other members.
    int memberCount = 0;

    void fields(auto& field)
    {
        field("group", group);
        field("key_id", keyId);
        field("kind", kind);
        field("state", state);
        field("how", how);
        field("member_count", memberCount);
    }
};

struct ExposureView {
    UserId id;
    QString name;
    /// By the names of their groups.
    QList<ExposedKey> keys;
    /// The other users whom a lock-out would give a new key.
    int membersAffected = 0;
    /// The names of those who had this user's handsets before, whose keys on them are among `keys`.
    QStringList earlierUsers;

    void fields(auto& field)
    {
        field("id", id);
        field("name", name);
        field("keys", keys);
        field("members_affected", membersAffected);
        field("earlier_users", earlierUsers);
    }
};

/// Every key still in use that the user was ever sent or could derive.
struct UserExposure {
    static constexpr Route route{"user.exposure", Role::Viewer, Effect::Query};
    using Reply = ExposureView;

    QString user;

    void fields(auto& field) { field("user", user); }
};

struct LockOutReport : Report {
    /// The exposure just before the lock-out.
    ExposureView exposure;

    void fields(auto& field)
    {
        Report::fields(field);
        field("exposure", exposure);
    }
};

/// For a lost radio: bars the user, and revokes and replaces all that it is exposed to.
struct UserLockOut {
    static constexpr Route route{"user.lock-out", Role::Dispatcher, Effect::Change};
    using Reply = LockOutReport;

    QString user;

    void fields(auto& field) { field("user", user); }
};

/// The user's radios stay void, so the user needs a new enrolment.
struct UserReinstate {
    static constexpr Route route{"user.reinstate", Role::KeyOfficer, Effect::Change};
    using Reply = Report;

    QString user;

    void fields(auto& field) { field("user", user); }
};

} // namespace muster::api
