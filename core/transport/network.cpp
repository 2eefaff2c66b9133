#include "transport/network.h"

#include "transport/detail/event_loop.h"
#include "transport/detail/system.h"

namespace muster::transport {

Network::Network() : m_loop(std::make_unique<detail::EventLoop>()) {}

Network::~Network() = default;

std::size_t raiseOpenFileLimit()
{
    return detail::raiseDescriptorLimit();
}

} // namespace muster::transport
