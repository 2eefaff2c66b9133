#pragma once

#include "api/requests/identity_provider_requests.h"
#include "documents/tokens/access_token.h"
#include "site/ledger/change.h"

namespace muster::site {

/// Radios that were never enrolled here, and whose users sign in: at the site's issuer, or at an outside one.

/// Whom an outside issuer's token names. Gives the token the user's IDs for the services that it leaves out. Throws
/// `Unauthenticated` unless that is a user who is not locked out.
const User& userOfOutsideToken(const SiteState& state, documents::AccessToken& token);

/// The user's radio with that client ID, which is put on record if it is new. Throws `Unauthenticated` if it may not
/// come in, or not before an administrator has approved it.
const Radio& admitOutsideRadio(Ledger& ledger, const User& user, const QString& clientId, Credential credential);
/// For each authorisation. If the radio was not in use by its user, it is from now on; the caller saves the record.
void takeIntoUse(Ledger& ledger, Radio& radio);
/// The user has logged off. The record of the keys that the radio was sent stays.
void signOff(Ledger& ledger, RadioNumber radio);
/// For a lock-out: the user's handsets can no longer go on as any of their earlier users.
void shutOutEarlierUses(Change& change, const UserId& user);
/// For a lock-out: names those who have since taken over a handset of the user, since it is not shut out.
void warnOfHandsetsPassedOn(Change& change, const UserId& user);
/// Before the record is erased: a shared handset still has what it was sent, so its last user's record takes that over.
void leaveKeysWithHandset(Change& change, const Radio& radio);

/// The user needs no approval, or has a radio that was let in since.
bool isApproved(const SiteState& state, const User& user);

/// From now on no such radio comes in unapproved, since the site no longer knows who was locked out.
void requireApprovalOfAll(Change& change);
/// Each needs approval should it ever return. Their holdings stay, so a lock-out still replaces what they were sent.
void voidOutsideRadios(Change& change);

void approveRadio(Change& change, const api::IdentityProviderApprove& request);

} // namespace muster::site
