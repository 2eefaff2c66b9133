#pragma once

#include "api/call.h"
#include "api/views.h"

namespace muster::api {

struct InterKmRecView {
    /// Both in hex.
    QString primaryId;
    QString secondaryId;
    /// The client that it is associated with; empty for none.
    QString clientId;
    /// That client's number among the site's radios, or zero.
    int radio = 0;
    HoldingState state = HoldingState::Pending;
    /// A lower-case phrase, or empty.
    QString reason;
    Reason reasonCode;
    Instant since;

    void fields(auto& field)
    {
        field("primary_id", primaryId);
        field("secondary_id", secondaryId);
        field("client_id", clientId);
        field("radio", radio);
        field("state", state);
        field("reason", reason);
        field("reason_code", reasonCode);
        field("since", since);
    }
};

struct InterworkingUser : UserRef {
    QList<InterKmRecView> records;
    int clientCount = 0;
    /// How many of its clients there is no record for.
    int shortBy = 0;

    void fields(auto& field)
    {
        UserRef::fields(field);
        field("records", records);
        field("client_count", clientCount);
        field("short_by", shortBy);
    }
};

struct InterworkingView {
    /// The identity of the interworking function; empty if there is none.
    QString iwf;
    bool iwfConnected = false;
    /// Those who have a record, by name.
    QList<InterworkingUser> users;

    void fields(auto& field)
    {
        field("iwf", iwf);
        field("iwf_connected", iwfConnected);
        field("users", users);
    }
};

struct InterworkingList {
    static constexpr Route route{"interworking.list", Role::Viewer, Effect::Query};
    using Reply = InterworkingView;

    void fields(auto& /*field*/) {}
};

/// Its files hold InterKMRecs. One with a secondary ID that the user has already replaces that record.
struct InterworkingLoad {
    static constexpr Route route{"interworking.load", Role::Administrator, Effect::Change};
    using Reply = Report;

    QString user;
    std::vector<PrivateFile> files;

    void fields(auto& field) { field("user", user); }
};

/// Ends the record's association, so that the KMS may give it to another of the user's clients.
struct InterworkingRelease {
    static constexpr Route route{"interworking.release", Role::KeyOfficer, Effect::Change};
    using Reply = Report;

    QString user;
    /// In hex.
    QString secondaryId;

    void fields(auto& field)
    {
        field("user", user);
        field("secondary_id", secondaryId);
    }
};

struct InterworkingDelete {
    static constexpr Route route{"interworking.delete", Role::Administrator, Effect::Change};
    using Reply = Report;

    QString user;
    /// In hex.
    QString secondaryId;

    void fields(auto& field)
    {
        field("user", user);
        field("secondary_id", secondaryId);
    }
};

/// Its one file holds the function's credentials, which take the place of any earlier ones.
struct IwfSet {
    static constexpr Route route{"iwf.set", Role::Administrator, Effect::Change};
    using Reply = FileReport;

    /// A SIP URI.
    QString identity;

    void fields(auto& field) { field("identity", identity); }
};

struct IwfRemove {
    static constexpr Route route{"iwf.remove", Role::Administrator, Effect::Change};
    using Reply = Report;

    void fields(auto& /*field*/) {}
};

} // namespace muster::api
