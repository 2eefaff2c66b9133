#pragma once

#include "api/call.h"
#include "api/views.h"

/// What handsets that are not enrolled need of the site's issuer and its KMS. For passwords, see `UserPassword`.
namespace muster::api {

struct RedirectsView {
    /// What a handset discovers the site's issuer from.
    QString issuer;
    QStringList addresses;
    /// The last address that was asked for and is not registered. Anybody can have sent it.
    QString refused;
    std::optional<Instant> refusedAt;

    void fields(auto& field)
    {
        field("issuer", issuer);
        field("addresses", addresses);
        field("refused", refused);
        field("refused_at", refusedAt);
    }
};

/// The addresses to which the site's issuer sends a handset back after a sign-in. A new site has none.
struct RedirectList {
    static constexpr Route route{"redirect.list", Role::Viewer, Effect::Query};
    using Reply = RedirectsView;

    void fields(auto& /*field*/) {}
};

struct RedirectAdd {
    static constexpr Route route{"redirect.add", Role::Administrator, Effect::Change};
    using Reply = Report;

    QString address;

    void fields(auto& field) { field("address", address); }
};

struct RedirectRemove {
    static constexpr Route route{"redirect.remove", Role::Administrator, Effect::Change};
    using Reply = Report;

    QString address;

    void fields(auto& field) { field("address", address); }
};

/// Gives out the file of the user's TrK and InK, which are made if it has none.
struct TransportKeysExport {
    static constexpr Route route{"transport-keys.export", Role::Administrator, Effect::Change};
    using Reply = FileReport;

    QString user;
    /// Make new ones in any case.
    bool renew = false;

    void fields(auto& field)
    {
        field("user", user);
        field("renew", renew);
    }
};

/// Takes one such file, for keys that were made elsewhere.
struct TransportKeysLoad {
    static constexpr Route route{"transport-keys.load", Role::Administrator, Effect::Change};
    using Reply = Report;

    QString user;
    std::vector<PrivateFile> files;

    void fields(auto& field) { field("user", user); }
};

struct TransportKeysRemove {
    static constexpr Route route{"transport-keys.remove", Role::Administrator, Effect::Change};
    using Reply = Report;

    QString user;

    void fields(auto& field) { field("user", user); }
};

} // namespace muster::api
