#pragma once

#include "store/database.h"

namespace muster::store {

/// Brings the schema up to date, in one transaction. Throws `NewerFormat`, having changed nothing, for a database that
/// a later version wrote, and `Storage` for one that holds no site. `permit` is called before anything changes, and may
/// throw.
void migrate(Database& database, const std::function<void()>& permit = [] {});

/// Makes the tables, and runs `fill` in the same transaction. Throws `AlreadyExists` unless the database is empty.
void createSchema(Database& database, const std::function<void()>& fill = [] {});

} // namespace muster::store
