#pragma once

#include "store/database.h"

namespace muster::store {

/// Brings the schema up to date, in one transaction. Throws `NewerFormat`, having changed nothing, for a database that
/// a later version wrote, and `Storage` for one that should hold a site and does not. `permit` is called before
/// anything changes, and may throw.
void migrate(Database& database, Database::Mode mode, const std::function<void()>& permit = [] {});

} // namespace muster::store
