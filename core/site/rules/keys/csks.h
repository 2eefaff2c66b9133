#pragma once

#include "site/ledger/change.h"

/// A radio uploads a CSK whenever it connects. These replace it by key download while the connection lasts.
namespace muster::site {

/// For a radio that is present: a new CSK for each service that it has authorised for.
void replaceCsksOf(Change& change, RadioNumber radio);
/// Replaces those that are due, and forgets those that have ended. Returns when there will next be something to do.
Instant keepCsks(Change& change);
/// The upload takes the place of any CSK that was downloaded.
void takeUploadedCsk(Ledger& ledger, RadioNumber radio, Service service);

} // namespace muster::site
