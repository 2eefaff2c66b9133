#pragma once

#include "sheets/sheet.h"

namespace muster::sheets {

/// Splits decoded text as RFC 4180 says, and leaves out blank rows and lines that start with `# ` or `//`. The
/// separator is the one that a first line such as `sep=;` names, or else the comma, semicolon, tab or bar that makes
/// the best table of the first rows. Throws `Malformed` for broken quoting.
QList<SheetRow> splitRows(const QString& text);

} // namespace muster::sheets
