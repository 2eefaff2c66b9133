#pragma once

#include "reports/document.h"
#include "typeset/paragraph.h"

namespace muster::typeset {

Typeface faceOf(reports::ColumnKind kind, bool stressed);

/// Shares `room` among the section's columns. Short kinds get what they need, and text the rest, by how much there is.
QList<qreal> columnWidths(const reports::Section& section, qreal room, const QPaintDevice& page);

} // namespace muster::typeset
