#pragma once

#include "tests/bench/figures.h"

namespace muster::bench {

/// A site of full size with five years of records, against a new one.
void measureOldSite(Figures& figures);

} // namespace muster::bench
