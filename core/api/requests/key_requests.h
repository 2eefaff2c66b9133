#pragma once

#include "api/call.h"
#include "api/views.h"

namespace muster::api {

struct KeyRecord : KeyView {
    GroupRef group;
    /// When it was superseded or revoked.
    std::optional<Instant> ended;

    void fields(auto& field)
    {
        KeyView::fields(field);
        field("group", group);
        field("ended", ended);
    }
};

/// Every key that a group or regroup has had, newest first.
struct KeyList {
    static constexpr Route route{"key.list", Role::Viewer, Effect::Query};
    using Reply = QList<KeyRecord>;

    QString group;

    void fields(auto& field) { field("group", group); }
};

struct ConfirmationPoint {
    /// Since the key was made.
    qint64 afterMs = 0;
    /// How many had confirmed or acknowledged by then.
    int radios = 0;

    void fields(auto& field)
    {
        field("after_ms", afterMs);
        field("radios", radios);
    }
};

/// It counts radios, from the custody record.
struct KeyDetails : KeyRecord {
    std::optional<Instant> firstSent;
    /// Each radio that was sent it, by the last that the site knew of it.
    Tally radios;
    /// The users whom it was exported for.
    int exports = 0;
    /// Rising, and at most 200.
    QList<ConfirmationPoint> confirmations;
    /// The site had forgotten some or all of its holders before the custody record began, so the counts fall short.
    bool hasGaps = false;

    void fields(auto& field)
    {
        KeyRecord::fields(field);
        field("first_sent", firstSent);
        field("radios", radios);
        field("exports", exports);
        field("confirmations", confirmations);
        field("has_gaps", hasGaps);
    }
};

struct KeyShow {
    static constexpr Route route{"key.show", Role::Viewer, Effect::Query};
    using Reply = KeyDetails;

    /// Its ID. That of an inherited regroup's key finds the GMK.
    QString key;

    void fields(auto& field) { field("key", key); }
};

/// Sends live keys again to connected radios: all of a user's; a user's in one group or regroup; or, with no user,
/// those of a group or regroup that have not been confirmed or acknowledged.
struct KeyResend {
    static constexpr Route route{"key.resend", Role::Dispatcher, Effect::Change};
    using Reply = Report;

    QString user;
    QString group;

    void fields(auto& field)
    {
        field("user", user);
        field("group", group);
    }
};

} // namespace muster::api
