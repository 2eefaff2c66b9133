#pragma once

#include "tests/bench/figures.h"

namespace muster::bench {

/// Times `musterctl import` into an empty site, from its start to its end.
void measureImports(Figures& figures);

} // namespace muster::bench
