#pragma once

#include <memory>

namespace muster::client {

/// A member for objects whose callbacks may outlive them. For one thread only.
class CallbackGuard {
public:
    CallbackGuard() = default;
    CallbackGuard(const CallbackGuard&) = delete;
    CallbackGuard& operator=(const CallbackGuard&) = delete;

    /// Calls `callback` while this lives, and afterwards does nothing.
    template <typename Callback>
    auto guard(Callback callback) const
    {
        return [alive = std::weak_ptr(m_alive), callback = std::move(callback)](const auto&... arguments) {
            if (!alive.expired()) {
                callback(arguments...);
            }
        };
    }

private:
    std::shared_ptr<const bool> m_alive = std::make_shared<const bool>(true);
};

} // namespace muster::client
