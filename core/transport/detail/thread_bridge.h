#pragma once

#include "transport/detail/event_loop.h"
#include "transport/network.h"

#include <mutex>

namespace muster::transport::detail {

/// Carries tasks between the two halves of an endpoint: one on its owner's thread, one on the network's. No task runs
/// after the half that it is meant for has gone, so tasks may point to either.
class ThreadBridge : public std::enable_shared_from_this<ThreadBridge> {
public:
    ThreadBridge(EventLoop& loop, Executor executor) : m_loop(loop), m_executor(std::move(executor)) {}

    /// Both from any thread. They do nothing once the link is cut.
    void toOwner(Task task);
    void toNetwork(Task task);

    /// On the owner's thread. Voids the tasks that wait in the executor, and destroys the network's half on its own
    /// thread, after the tasks that wait there.
    void cut(std::shared_ptr<void> networkHalf);

private:
    std::mutex m_mutex;
    EventLoop& m_loop;
    Executor m_executor;
    bool m_isCut = false;
};

} // namespace muster::transport::detail
