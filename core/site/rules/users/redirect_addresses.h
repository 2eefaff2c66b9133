#pragma once

#include "api/requests/sign_in_requests.h"
#include "site/ledger/change.h"

/// The addresses to which the site's issuer may send a code (RFC 6749 section 3.1.2).
namespace muster::site {

/// Letter for letter, except that one on the handset's own loopback may have any port (RFC 8252 section 7.3).
bool isRegisteredRedirect(const SiteState& state, const QString& address);
/// Keeps it for an administrator to see, since a handset seldom shows its own. Not while a `Change` is open.
void noteRefusedRedirect(Ledger& ledger, const QString& address);

api::RedirectsView listRedirects(const Ledger& ledger, const api::RedirectList& request);
void addRedirect(Change& change, const api::RedirectAdd& request);
void removeRedirect(Change& change, const api::RedirectRemove& request);

} // namespace muster::site
