#pragma once

#include "documents/xcap/group_document.h"
#include "documents/xcap/xcap_path.h"
#include "site/services/https/token_issuer.h"

/// What the CMS and the GMS show a user: its own profiles, and the documents of its own groups.
namespace muster::site {

/// Of a group or a live temporary group, without its members.
documents::GroupDocument groupDocumentOf(const SiteState& state, const GroupId& id);
documents::RegroupMark markOf(const SiteState& state, const Regroup& regroup);
std::string tagOfDocument(std::string_view document);

bool mayRead(const SiteState& state, const User& user, const documents::XcapPath& path);
/// Also checks the token's scope. Throws `InsufficientScope`, or `Forbidden` whether or not the thing exists.
void requireAccess(const SiteState& state, const Bearer& bearer, const documents::XcapPath& path);

/// Of a profile or group document that the user may read.
std::string entityTagOf(const SiteState& state, const User& user, const documents::XcapPath& path);

/// Throws its refusals.
transport::HttpResponse serveXcap(const Ledger& ledger, const TokenIssuer& tokens,
                                  const transport::HttpRequest& request);

} // namespace muster::site
