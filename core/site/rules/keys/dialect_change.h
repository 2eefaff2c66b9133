#pragma once

#include "site/ledger/change.h"

namespace muster::site {

/// The user has another dialect now, so what its radios were sent, and what they answered, no longer counts.
void resendInNewDialect(Change& change, const User& user);
/// Warns of what follows from the dialect that these users have just been given.
void warnOfDialect(Change& change, Dialect dialect, const QList<UserId>& users);

} // namespace muster::site
