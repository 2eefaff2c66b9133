#pragma once

#include "site/ledger/change.h"

/// Users' sign-ins at the site's own issuer (RFC 6749 sections 4.1 and 6, RFC 7636).
///
/// A code and the refresh tokens after it are each `HANDLE.SECRET`. The handle stays the same, and its hash is the
/// sign-in's ID. So a code or token that was spent still names its sign-in, and the ID in an access token gives
/// neither.
namespace muster::site {

/// Puts the sign-in on record, with an ID and times of its own, and returns its code. A user has a limited number, of
/// which the one that runs out first makes room.
std::string beginSignIn(Change& change, UserSignIn signIn);

/// Of a code or a refresh token, whether or not that is still good. Null if it names none.
const UserSignIn* signInNamedBy(const SiteState& state, std::string_view secret);
bool isPresentSecret(const UserSignIn& signIn, std::string_view secret);
/// Spends the present code or refresh token, and returns the next refresh token.
std::string renewSignIn(Change& change, UserSignIn signIn, std::string_view secret);

/// Notes which device the sign-in is on. Throws `Unauthenticated` if it is on another. Does nothing for an empty ID.
void bindSignIn(Change& change, const QString& signIn, const QString& clientId);
/// Empty if it has not been bound.
QString deviceOfSignIn(const SiteState& state, const QString& signIn);

/// Its code, its refresh token and its access tokens stop working.
void endSignIn(Change& change, UserSignIn signIn);
void endSignInsOn(Change& change, const UserId& user, const QString& clientId);
/// Returns how many were still good.
int endSignInsOf(Change& change, const UserId& user);
void forgetSignInsOf(Change& change, const UserId& user);

} // namespace muster::site
