#pragma once

#include "api/call.h"
#include "api/views.h"

/// Each takes a group or a regroup, by name or MC ID. `GroupSummary` shows emergencies and alerts.
namespace muster::api {

/// Keeps the key in use, and holds scheduled rotation.
struct EmergencyDeclare {
    static constexpr Route route{"emergency.declare", Role::Dispatcher, Effect::Change};
    using Reply = Report;

    QString group;

    void fields(auto& field) { field("group", group); }
};

struct EmergencyEnd {
    static constexpr Route route{"emergency.end", Role::Dispatcher, Effect::Change};
    using Reply = Report;

    QString group;

    void fields(auto& field) { field("group", group); }
};

/// Takes a radio's emergency alert off every console.
struct AlertCancel {
    static constexpr Route route{"alert.cancel", Role::Dispatcher, Effect::Change};
    using Reply = Report;

    QString group;
    QString user;

    void fields(auto& field)
    {
        field("group", group);
        field("user", user);
    }
};

} // namespace muster::api
