#pragma once

#include "model/ids.h"

#include <QStringList>

#include <optional>

/// What one cell of a roster means, in any layout. Each reader throws `InvalidValue`, also for the marks that a
/// spreadsheet leaves where it has changed a value.
namespace muster::sheets {

/// Empty, or a word for that, such as "-" or "n/a".
bool isBlank(const QString& cell);
/// It could be an ID, and hardly a heading or a title: one word with a digit or an `@` in it.
bool looksLikeId(const QString& cell);
/// For a tick, a cross, or a word for yes or no. Nothing for any other cell.
std::optional<bool> asMark(const QString& cell);

/// Normalised. Empty for a blank cell.
QString idInCell(const QString& cell, const QString& domain);
/// Empty for a blank cell.
QString nameInCell(const QString& cell);
/// Nothing for a blank cell.
std::optional<bool> markInCell(const QString& cell);
/// Split at semicolons, bars and line ends; or, if it has none of them, at commas. In a column where other lists
/// have those, `commasSplit` is false, and a comma alone is ambiguous.
QStringList listInCell(const QString& cell, bool commasSplit);
bool hasListSeparator(const QString& cell);

/// The cell from which `nameInCell` reads this name, even if it is "NULL".
QString cellForName(const QString& name);

} // namespace muster::sheets
