#pragma once

#include "base/bytes.h"
#include "sheets/sheet.h"

#include <QString>

namespace muster::sheets {

/// Whether it starts as any spreadsheet program's own file does.
bool isWorkbook(ByteView file);

/// The worksheets of an XLSX file (ECMA-376), at least one, with each cell as text. Throws `Unsupported` for other
/// kinds of workbook and for an encrypted one, `TooLarge`, or `Malformed`.
QList<Sheet> readWorkbook(ByteView file);

} // namespace muster::sheets
