#pragma once

#include "documents/xcap/group_document.h"
#include "documents/xcap/xcap_path.h"
#include "site/services/https/configuration_documents.h"
#include "site/services/https/token_issuer.h"

/// What the CMS and the GMS show a user: the configuration, its own profiles, and the documents of its own groups.
namespace muster::site {

/// Of a group or a live temporary group, without its members.
documents::GroupDocument groupDocumentOf(const SiteState& state, const GroupId& id);
documents::GroupDocument::Member memberEntryOf(const SiteState& state, const GroupId& id, const User& user);
documents::RegroupMark markOf(const SiteState& state, const Regroup& regroup);
std::string tagOfDocument(std::string_view document);

bool mayRead(const SiteState& state, const User& user, const documents::XcapPath& path);
/// Also checks the token's scope. Throws `InsufficientScope`, or `Forbidden` whether or not the thing exists.
void requireAccess(const SiteState& state, const Bearer& bearer, const documents::XcapPath& path);

/// Of a document that the user may read.
std::string entityTagOf(const Ledger& ledger, const User& user, const documents::XcapPath& path);

/// The documents in a folder, as the device with that client ID sees it. Any other path comes back as it is.
std::vector<documents::XcapPath> documentsIn(const documents::XcapPath& path, const QString& clientId);

/// Whether it is a GET, a HEAD, or the POST that asks for a group without its members. Throws for a bad GMOP body.
bool readsDocument(const transport::HttpRequest& request);
/// 200 with the entity tag, or 304 to a GET that names it in `If-None-Match`.
transport::HttpResponse documentResponse(const transport::HttpRequest& request, std::string_view mediaType,
                                         std::string document, const std::string& tag);
/// 405: a document changes only through an operator's request.
transport::HttpResponse refusalToWrite(const documents::XcapPath& path);

/// Throws its refusals.
transport::HttpResponse serveXcap(Ledger& ledger, const TokenIssuer& tokens, const transport::HttpRequest& request);

} // namespace muster::site
