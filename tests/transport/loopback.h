#pragma once

#include "base/attempt.h"
#include "tests/support/seeded_random.h"
#include "transport/certificates.h"
#include "transport/network.h"
#include "transport/tls_settings.h"

#include <condition_variable>
#include <deque>
#include <optional>

namespace muster::tests {

/// A network, certificates for 127.0.0.1 and localhost, and an executor that runs only when the test lets it.
class Loopback {
public:
    Loopback();

    transport::Executor executor();
    /// Runs queued tasks until the condition holds. False if it does not within a minute.
    bool runUntil(const std::function<bool()>& condition);
    /// Waits for a task to be queued, and does not run it.
    bool awaitQueuedTask();
    void runQueuedTasks();

    /// Calls `start` with a callback, and waits for what that callback is given.
    template <typename Value, typename Start>
    Outcome<Value> outcomeOf(Start start)
    {
        const auto result = std::make_shared<std::optional<Outcome<Value>>>();
        start([result](const Outcome<Value>& outcome) { result->emplace(outcome); });
        if (!runUntil([&] { return result->has_value(); })) {
            return Error(ErrorCode::Internal, "The callback never ran.");
        }
        return **result;
    }

    SeededRandom random;
    transport::Credentials authority;
    transport::Credentials credentials;
    transport::Trust trust;
    transport::Network network;

private:
    bool runOne();

    std::mutex m_mutex;
    std::condition_variable m_queued;
    std::deque<std::function<void()>> m_tasks;
};

/// Every octet value in turn, line breaks and zeros among them.
std::string binaryText(std::size_t size);

} // namespace muster::tests
