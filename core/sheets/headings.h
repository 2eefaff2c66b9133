#pragma once

#include "sheets/columns.h"

namespace muster::sheets {

struct Meaning {
    /// `Ignored` for a heading that is known to be of no use, such as "Remarks".
    RosterField field = RosterField::Ignored;
    /// Of several columns with the same field, the highest is taken: "MC ID" before "Radio ID".
    int rank = 0;
    /// It names the user, as "Unit" does, and is its ID unless another column is.
    bool mayBeId = false;
};

/// Letter case, accents, punctuation and remarks in brackets aside. Nothing for a heading that is not known.
std::optional<Meaning> meaningOf(const QString& heading);
/// How many of these cells are headings of something that a roster says.
qsizetype countHeadings(const QStringList& cells);

} // namespace muster::sheets
