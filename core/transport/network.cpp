#include "transport/network.h"

#include "transport/detail/event_loop.h"

namespace muster::transport {

Network::Network(std::string whyIsolated) : m_loop(std::make_unique<detail::EventLoop>(std::move(whyIsolated))) {}

Network::~Network() = default;

} // namespace muster::transport
