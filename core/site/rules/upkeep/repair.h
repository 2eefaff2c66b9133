#pragma once

#include "site/ledger/change.h"

namespace muster::site {

/// For a ledger that was opened on what could be salvaged: writes that in place of all the records, takes back whatever
/// a missing or replayed row may have granted, and puts the site on hold.
void repairRecords(Change& change, const store::Salvage& found);

/// For a site that is open, and so still has its true records in memory: writes those back, and puts the site on hold.
void rewriteAlteredRecords(Change& change, const QString& differences);

} // namespace muster::site
