#pragma once

#include "crypto/kdf.h"

namespace muster::tests {

/// At the usual costs, scrypt would take more than half of the tests' time.
inline constexpr crypto::ScryptParameters lowScryptCosts{.cost = 1U << 6, .blockSize = 8, .parallelism = 1};

} // namespace muster::tests
