#pragma once

#include "api/call.h"
#include "api/views.h"

namespace muster::api {

/// A sign that somebody else may be listening as this member.
struct AlarmView {
    UserRef user;
    AlarmKind kind = AlarmKind::TwoClaimants;
    Instant since;
    /// Where the second claimant came from; or who enrolled the further radio, or its client ID if it signed in.
    QString source;

    void fields(auto& field)
    {
        field("user", user);
        field("kind", kind);
        field("since", since);
        field("source", source);
    }
};

/// Oldest first.
struct AlarmList {
    static constexpr Route route{"alarm.list", Role::Viewer, Effect::Query};
    using Reply = QList<AlarmView>;

    void fields(auto& /*field*/) {}
};

/// Takes the alarms of these users, or of all, off every console.
struct AlarmDismiss {
    static constexpr Route route{"alarm.dismiss", Role::Dispatcher, Effect::Change};
    using Reply = Report;

    QStringList users;
    bool all = false;
    /// Nothing for either kind.
    std::optional<AlarmKind> kind;

    void fields(auto& field)
    {
        field("users", users);
        field("all", all);
        field("kind", kind);
    }
};

} // namespace muster::api
