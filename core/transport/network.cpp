#include "transport/network.h"

#include "transport/detail/event_loop.h"

namespace muster::transport {

Network::Network() : m_loop(std::make_unique<detail::EventLoop>()) {}

Network::~Network() = default;

} // namespace muster::transport
