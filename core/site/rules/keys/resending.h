#pragma once

#include "api/requests/key_requests.h"
#include "site/ledger/change.h"

/// Sending radios their keys again: at an operator's request, or because their user's dialect has changed.
namespace muster::site {

void resendKeys(Change& change, const api::KeyResend& request);

/// The user has another dialect now, so what its radios were sent, and what they answered, no longer counts.
void resendInNewDialect(Change& change, const User& user);
/// Warns of what follows from the dialect that these users have just been given.
void warnOfDialect(Change& change, Dialect dialect, const QList<UserId>& users);

} // namespace muster::site
