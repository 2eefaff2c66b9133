#pragma once

#include "store/database.h"

namespace muster::store {

/// Copies a site, as it is at one moment, into an empty database of either kind, and counts the rows of each table.
/// What only concerns the running nodes is left out. The copy is one transaction, and `finish` runs within it.
void copySite(Database& from, Database& to, const std::function<void()>& finish = [] {});

} // namespace muster::store
