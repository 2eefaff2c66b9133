#pragma once

#include "model/roster.h"
#include "sheets/layout.h"

namespace muster::sheets {

/// Reads the body of a layout that has no mistakes, and merges the rows that are about one user or group. Each bad
/// cell is added to `mistakes`.
Roster readRows(const Layout& layout, const QString& domain, QList<Mistake>& mistakes);

} // namespace muster::sheets
