#pragma once

#include "model/site_state.h"
#include "store/database.h"

/// A table for each kind of record.
namespace muster::store {

/// Throws `Storage` if records refer to others that are not there.
void loadRecords(Database& database, SiteState& state);

/// Within a transaction.
void saveEdit(Database& database, const Edit& edit);

/// The last number that was given out under this name, or 0.
qint64 loadCounter(Database& database, const QString& name);
void saveCounter(Database& database, const QString& name, qint64 value);

} // namespace muster::store
