#pragma once

#include "site/ledger/change.h"

namespace muster::site {

/// Names what a change rests on: the records that it touches as they were, and who is in the groups that it rekeys. It
/// leaves out what radios answer and what is drawn at random, so that a preview and the real thing agree unless
/// somebody has come between. It also has the number of the last audit row, from which to look for who that was.
QString basisOf(const Change& change);

/// Empty unless the author has given a basis that no longer holds. Otherwise sentences on what has happened since.
QString newsSincePreview(const Change& change);
/// Throws that news, if there is any, as `StalePreview`.
void requireAsPreviewed(const Change& change);

/// A sentence on the last change to anything with one of these names or IDs: since that basis, or else within some
/// minutes and by somebody else. Empty if there was none.
QString lastChangeTo(const Ledger& ledger, const QStringList& names, const Author& asking);

} // namespace muster::site
