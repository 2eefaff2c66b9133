#pragma once

#include "site/services/mc_servers/mc_servers.h"
#include "transport/http_message.h"

/// What the GMS does for an authorised MC server over XCAP (TS 24.481 clauses 6.3.3 and 6.3.14 to 6.3.16).
namespace muster::site {

/// With every member who is not locked out. Nothing unless it is a group or a live temporary group.
std::optional<std::string> wholeGroupDocument(const SiteState& state, const GroupId& id);

/// Throws `Forbidden` unless the path is that of a group document, and `NotFound` if there is none.
GroupId groupReadableAt(const SiteState& state, const std::string& path);

/// Throws its refusals.
transport::HttpResponse serveMcServer(Ledger& ledger, const McServer& server, const transport::HttpRequest& request);

} // namespace muster::site
