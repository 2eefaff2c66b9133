#pragma once

#include "model/roster.h"
#include "sheets/csv_writer.h"

namespace muster::sheets {

/// A row for each membership, and one for each user or group that has none. As CSV it reads back as the same roster.
/// Every group must have an ID, by which the users name it.
CellTable tableOf(const Roster& roster);

} // namespace muster::sheets
