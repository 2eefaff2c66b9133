#pragma once

#include "tests/bench/figures.h"

namespace muster::bench {

/// How soon 20 consoles show a change: on one node with SQLite, and spread over two nodes with PostgreSQL.
void measureConsoles(Figures& figures);

} // namespace muster::bench
