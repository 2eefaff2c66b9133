#pragma once

#include "tests/bench/figures.h"

namespace muster::bench {

/// The real window, off screen, on a site of 50,000 users and 5,000 groups that it hosts itself.
void measureWindow(Figures& figures);

/// The clients for that, in a process of their own, since one process may not have sockets for both ends. It runs until
/// it is killed.
void runClients(const QString& enrolmentsFile, const QString& group);

} // namespace muster::bench
