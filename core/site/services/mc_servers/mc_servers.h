#pragma once

#include "api/requests/upstream_requests.h"
#include "site/ledger/change.h"
#include "site/services/mc_servers/mc_servers.h"
#include "transport/http_message.h"

/// The MC servers that an administrator has authorised to use the site's GMS.
namespace muster::site {

struct McServer {
    /// A temporary group, and the path under `users/` at which the server formed it.
    struct Formed {
        QString document;
        GroupId id;

        void fields(auto& field)
        {
            field("document", document);
            field("id", id);
        }
    };

    QString identity;
    /// The public part of its token, which differs with each.
    QString credential;
    Instant since;
    /// Some may have ended.
    QList<Formed> formed;

    void fields(auto& field)
    {
        field("identity", identity);
        field("credential", credential);
        field("since", since);
        field("formed", formed);
    }
};

QList<McServer> mcServersOf(const SiteState& state);
/// In place of any with its identity.
void putMcServer(Change& change, const McServer& server);
/// Null unless it is a live temporary group that this server has formed.
const Regroup* temporaryGroupFormedBy(const SiteState& state, const McServer& server, const GroupId& id);

/// Nothing unless the token has the form of an MC server's. Throws `Unauthenticated` if it has, and is not in force.
std::optional<McServer> mcServerBearing(const Ledger& ledger, const std::string& token);
/// For an identity that a configured peer has asserted.
std::optional<McServer> mcServerAsserted(const SiteState& state, const std::string& identity);

QList<api::McServerView> listMcServers(const Ledger& ledger, const api::McServerList& request);
api::FileReport addMcServer(Change& change, const api::McServerAdd& request);
void removeMcServer(Change& change, const api::McServerRemove& request);

// What the GMS does for an authorised MC server over XCAP (TS 24.481 clauses 6.3.3 and 6.3.14 to 6.3.16).

/// With every member who is not locked out. Nothing unless it is a group or a live temporary group.
std::optional<std::string> wholeGroupDocument(const SiteState& state, const GroupId& id);

/// Throws `Forbidden` unless the path is that of a group document, and `NotFound` if there is none.
GroupId groupReadableAt(const SiteState& state, const std::string& path);

/// Throws its refusals.
transport::HttpResponse serveMcServer(Ledger& ledger, const McServer& server, const transport::HttpRequest& request);

} // namespace muster::site
