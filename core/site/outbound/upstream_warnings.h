#pragma once

#include "site/ledger/change.h"

namespace muster::site {

/// Warns of each thing in the change so far that the upstream server would need to know, and is not told.
void warnOfUpstream(Change& change);

} // namespace muster::site
