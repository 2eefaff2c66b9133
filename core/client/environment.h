#pragma once

#include "base/clock.h"
#include "crypto/random.h"
#include "transport/network.h"

namespace muster::client {

/// What a client runs on. The executor queues work for the one thread that uses the client.
struct Environment {
    transport::Network& network;
    transport::Executor executor;
    const Clock& clock;
    crypto::Random& random;
};

} // namespace muster::client
