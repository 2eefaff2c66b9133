#pragma once

#include <cstdint>
#include <string>

namespace muster::transport {

/// A free port for a server to keep. It lies below the range from which the system gives ports to outgoing connections,
/// any of which could otherwise take it while the server is stopped. A server can listen on it, but no other claim gets
/// it for as long as this process runs. Throws as `HttpServer::listen` does.
std::uint16_t claimPort(const std::string& address);

} // namespace muster::transport
