#pragma once

#include "site/ledger/ledger.h"

/// Telling the copy of a site that a partner deals with from any other, by `Partner::knownAt`.
namespace muster::site {

/// No copy lives there.
inline constexpr const char* noPlace = "nowhere";

/// A hash of where this copy lives: its PostgreSQL database, which all nodes share, or else its machine and folder.
QString placeOf(const Ledger& ledger);

} // namespace muster::site
