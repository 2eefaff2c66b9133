#pragma once

#include "model/roster.h"
#include "sheets/delimited_text.h"

namespace muster::sheets {

/// Interprets a row of headings and then rows of users, as `readRoster` describes. There must be a first row.
Roster readPlainLayout(const QList<Row>& rows, const QString& domain);

} // namespace muster::sheets
