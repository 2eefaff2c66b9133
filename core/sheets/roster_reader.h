#pragma once

#include "base/bytes.h"
#include "model/roster.h"

namespace muster::sheets {

/// No roster is larger; callers need read no more of a file.
inline constexpr std::size_t largestRosterFile = std::size_t{32} << 20;

/// Reads a table with the headings `id`, `name` and `groups`, in any order and case, of which only `id` is needed.
/// Groups are split at `;`. An ID without a domain takes `domain`, and rows with the same ID are merged. Beside
/// all three there may be further columns, which are not read.
///
/// All or nothing. Throws `Malformed` or `Unsupported` for a file that is no such table, and `InvalidValue` with a
/// cause of several lines, one for each bad cell, with its line and column.
Roster readRoster(ByteView file, const QString& domain);

} // namespace muster::sheets
