#pragma once

#include "tests/bench/figures.h"

namespace muster::bench {

/// Processor time for one message, on one thread.
struct MessageTimes {
    /// SAKKE and ECCSI alone.
    Seconds wolfsslSealing;
    Seconds wolfsslOpening;
    /// The whole I_MESSAGE.
    Seconds opening;
    /// With `SakkeUse::Seldom`.
    Seconds leanOpening;
};

MessageTimes timeSingleMessages();

} // namespace muster::bench
