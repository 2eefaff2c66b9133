#pragma once

#include "api/requests/key_requests.h"

/// What the custody record says of the past. Names are as they were then.
namespace muster::api {

enum class HeldBy {
    Sent,
    Exported,
    /// To a partner, for one of its groups.
    Relayed,
    /// Stands for holders whom the site had forgotten before its custody record began. It has no user.
    NotOnRecord,
};

inline EnumNames namesOf(HeldBy /*unused*/)
{
    static constexpr std::array names{"sent", "exported", "relayed", "not-on-record"};
    return names;
}

/// One radio that was sent a key, one export of it, or one partner's group.
struct KeyHolder {
    std::optional<UserRef> user;
    /// The radio's number. A radio has `Exported` if it was only ever told to drop the key.
    std::optional<int> radio;
    HeldBy how = HeldBy::Sent;
    std::optional<Instant> sent;
    /// When the radio first proved that it had the key, and when it proved that it had dropped it. A radio that wipes a
    /// superseded key by itself does not say so.
    std::optional<Instant> confirmed;
    std::optional<Instant> dropped;
    /// The last that the site knew. Nothing for an export.
    std::optional<HoldingState> state;

    void fields(auto& field)
    {
        field("user", user);
        field("radio", radio);
        field("how", how);
        field("sent", sent);
        field("confirmed", confirmed);
        field("dropped", dropped);
        field("state", state);
    }
};

/// Everybody who was ever given the key, by name.
struct KeyHolders {
    static constexpr Route route{"key.holders", Role::Viewer, Effect::Query};
    using Reply = QList<KeyHolder>;

    /// As in `KeyShow`.
    QString key;

    void fields(auto& field) { field("key", key); }
};

struct HeldKey : KeyHolder {
    KeyRecord key;

    void fields(auto& field)
    {
        field("key", key);
        KeyHolder::fields(field);
    }
};

struct HeldKeys {
    /// Newest first. A part may be empty and yet not be the last.
    QList<HeldKey> keys;
    /// What to give as `before` for the older ones; zero if there are none.
    qint64 next = 0;
    /// Set if the site is older than its custody record, and may have forgotten keys from before then.
    std::optional<Instant> onRecordSince;

    void fields(auto& field)
    {
        field("keys", keys);
        field("next", next);
        field("on_record_since", onRecordSince);
    }
};

/// The keys that a user was ever given, in parts.
struct KeyHeld {
    static constexpr Route route{"key.held", Role::Viewer, Effect::Query};
    using Reply = HeldKeys;

    QString user;
    qint64 before = 0;

    void fields(auto& field)
    {
        field("user", user);
        field("before", before);
    }
};

struct PastMember : UserRef {
    HoldingState state = HoldingState::Pending;
    /// One of its radios was connected and had the key.
    bool onAir = false;

    void fields(auto& field)
    {
        UserRef::fields(field);
        field("state", state);
        field("on_air", onAir);
    }
};

struct PastGroup : GroupRef {
    /// The moment that it shows.
    Instant at;
    /// Nothing if it is older than the custody record.
    std::optional<Instant> made;
    /// When it was ended or deleted, if it has been by now.
    std::optional<Instant> ended;
    /// Whether it existed at that moment. If not, the lists are empty.
    bool existed = false;
    /// The constituents of a regroup.
    QList<GroupRef> groups;
    /// Worst state first, then by name. A partner's group counts as one member.
    QList<PastMember> members;
    /// Newest first.
    QList<KeyRecord> keys;

    void fields(auto& field)
    {
        GroupRef::fields(field);
        field("at", at);
        field("made", made);
        field("ended", ended);
        field("existed", existed);
        field("groups", groups);
        field("members", members);
        field("keys", keys);
    }
};

/// A group or regroup as its status was at some moment. It may have been ended or deleted since.
struct GroupHistory {
    static constexpr Route route{"group.history", Role::Viewer, Effect::Query};
    using Reply = PastGroup;

    /// A name means the latest so called, unless that was made after `at`.
    QString group;
    /// The end of that second. Without it: now, or the last moment of one that is gone.
    std::optional<Instant> at;

    void fields(auto& field)
    {
        field("group", group);
        field("at", at);
    }
};

} // namespace muster::api
