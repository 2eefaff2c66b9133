#pragma once

#include "api/call.h"
#include "api/views.h"

namespace muster::api {

/// A CSK protects what one radio and the site say to each other, and a MuSiK what goes by multicast.
enum class SignallingKind { Csk, Musik };

inline EnumNames namesOf(SignallingKind /*unused*/)
{
    static constexpr std::array names{"csk", "musik"};
    return names;
}

struct BearerView {
    QString name;
    /// Twelve hex digits.
    QString tmgi;
    /// MBMS service areas, each from 0 to 65535.
    QList<int> areas;
    /// A multicast address.
    QString address;
    int port = 0;
    /// The default MuSiK goes in its announcement, and needs no key download.
    bool carriesKey = false;

    void fields(auto& field)
    {
        field("name", name);
        field("tmgi", tmgi);
        field("areas", areas);
        field("address", address);
        field("port", port);
        field("carries_key", carriesKey);
    }
};

struct SignallingView {
    /// First all CSKs as one, then the default MuSiK if there is a bearer, then those of segregated groups.
    QList<GroupSummary> keys;
    QList<BearerView> bearers;
    /// Zero for never.
    std::chrono::seconds cskInterval = {};
    std::chrono::seconds musikInterval = {};

    void fields(auto& field)
    {
        field("keys", keys);
        field("bearers", bearers);
        field("csk_interval", cskInterval);
        field("musik_interval", musikInterval);
    }
};

struct SignallingList {
    static constexpr Route route{"signalling.list", Role::Viewer, Effect::Query};
    using Reply = SignallingView;

    void fields(auto& /*field*/) {}
};

struct SignallingStatus {
    static constexpr Route route{"signalling.status", Role::Viewer, Effect::Query};
    using Reply = GroupStatus;

    SignallingKind key = SignallingKind::Musik;
    /// For a MuSiK: the segregated group. Without one it is the default MuSiK.
    QString group;

    void fields(auto& field)
    {
        field("key", key);
        field("group", group);
    }
};

struct SignallingRotate {
    static constexpr Route route{"signalling.rotate", Role::KeyOfficer, Effect::Change};
    using Reply = Report;

    SignallingKind key = SignallingKind::Musik;
    /// For a MuSiK: the segregated group. Without one it is the default MuSiK.
    QString group;
    /// For CSKs: whose. By default those of every connected radio.
    QStringList users;
    /// For a MuSiK: radios drop the old one at once.
    bool revoke = false;

    void fields(auto& field)
    {
        field("key", key);
        field("group", group);
        field("users", users);
        field("revoke", revoke);
    }
};

/// A radio check under a MuSiK.
struct SignallingCheck {
    static constexpr Route route{"signalling.check", Role::Dispatcher, Effect::Change};
    using Reply = Report;

    /// Without one it is the default MuSiK.
    QString group;

    void fields(auto& field) { field("group", group); }
};

struct SignallingSchedule {
    static constexpr Route route{"signalling.schedule", Role::KeyOfficer, Effect::Change};
    using Reply = Report;

    /// Each from a minute to five years, or zero for never.
    std::optional<std::chrono::seconds> cskInterval;
    std::optional<std::chrono::seconds> musikInterval;

    void fields(auto& field)
    {
        field("csk_interval", cskInterval);
        field("musik_interval", musikInterval);
    }
};

/// Adds a bearer, or replaces the one with that TMGI.
struct BearerSet : BearerView {
    static constexpr Route route{"bearer.set", Role::Administrator, Effect::Change};
    using Reply = Report;
};

struct BearerRemove {
    static constexpr Route route{"bearer.remove", Role::Administrator, Effect::Change};
    using Reply = Report;

    /// Its name or its TMGI.
    QString bearer;

    void fields(auto& field) { field("bearer", bearer); }
};

} // namespace muster::api
