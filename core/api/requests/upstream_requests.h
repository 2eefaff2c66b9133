#pragma once

#include "api/call.h"
#include "api/connection_test.h"

/// An agency's own MC service server: as the place where regroups are requested, and as a client of the site's GMS.
namespace muster::api {

struct UpstreamView {
    static constexpr const char* settingName = "upstream";

    /// Its public service identity. This and the rest are empty while the site tells radios of regroups itself.
    QString server;
    /// Host and port of its SIP listener.
    QString address;
    /// The MC ID under which the site makes its requests.
    QString user;
    /// It declared seeds when it last authorised the site. Otherwise regroups there have inherited keying.
    bool seeds = false;

    void fields(auto& field)
    {
        field("server", server);
        field("address", address);
        field("user", user);
        field("seeds", seeds);
    }
};

struct UpstreamShow {
    static constexpr Route route{"upstream.show", Role::Viewer, Effect::Query};
    using Reply = UpstreamView;

    void fields(auto& /*field*/) {}
};

/// Takes one file, the site's account at the server. Nothing changes unless the server authorises the site. A preview
/// only reads the file.
struct UpstreamSet {
    static constexpr Route route{"upstream.set", Role::Administrator, Effect::Change};
    using Reply = Report;

    std::vector<PrivateFile> files;

    void fields(auto& /*field*/) {}
};

/// Not while a regroup that was requested there is live.
struct UpstreamRemove {
    static constexpr Route route{"upstream.remove", Role::Administrator, Effect::Change};
    using Reply = Report;

    void fields(auto& /*field*/) {}
};

/// Tests the account in the file or, without a file, the saved one. It requests no regroup.
struct UpstreamTest {
    static constexpr Route route{"upstream.test", Role::Administrator, Effect::Query};
    using Reply = ConnectionTest;

    std::vector<PrivateFile> files;

    void fields(auto& /*field*/) {}
};

struct McServerView {
    /// Its public service identity.
    QString identity;
    /// When it was given its credential.
    Instant since;
    /// The live ones that it has formed.
    QList<GroupRef> temporaryGroups;

    void fields(auto& field)
    {
        field("identity", identity);
        field("since", since);
        field("temporary_groups", temporaryGroups);
    }
};

/// The MC servers that may read group documents and form temporary groups.
struct McServerList {
    static constexpr Route route{"mc-server.list", Role::Viewer, Effect::Query};
    using Reply = QList<McServerView>;

    void fields(auto& /*field*/) {}
};

/// Gives out one file, the server's bearer token, of which the site keeps only a hash. Any earlier one is void.
struct McServerAdd {
    static constexpr Route route{"mc-server.add", Role::Administrator, Effect::Change};
    using Reply = FileReport;

    /// A SIP URI.
    QString identity;

    void fields(auto& field) { field("identity", identity); }
};

struct McServerRemove {
    static constexpr Route route{"mc-server.remove", Role::Administrator, Effect::Change};
    using Reply = Report;

    QString identity;

    void fields(auto& field) { field("identity", identity); }
};

} // namespace muster::api
