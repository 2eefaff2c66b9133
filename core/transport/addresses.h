#pragma once

#include <cstdint>
#include <string>

namespace muster::transport {

enum class AddressKind {
    Name,
    /// `0.0.0.0` or `::`, which stand for all of this machine's.
    Any,
    Loopback,
    Other,
};

/// `localhost` counts as loopback. Throws `InvalidValue` for what is neither a host name nor an IP address.
AddressKind kindOfAddress(const std::string& host);

/// False for what is no IP address.
bool isMulticast(const std::string& address);

/// An IP address as it is usually written, such as `::1`. Anything else is left as it is.
std::string usualFormOfAddress(const std::string& host);

/// The same, and an IPv4 address that an IPv6 socket shows as `::ffff:192.0.2.1` becomes `192.0.2.1`.
std::string unmappedAddress(const std::string& host);

/// Whether a client with that IP address runs on the machine of the listener that accepted it.
bool isOwnMachine(const std::string& peer, const std::string& listenAddress);

/// Listens there for a moment, and throws as `HttpServer::listen` does. With port 0 it tries only the address.
void requireRoomToListen(const std::string& address, std::uint16_t port);

/// A free port for a server to keep. It lies below the range from which the system gives ports to outgoing connections,
/// any of which could otherwise take it while the server is stopped. A server can listen on it, but no other claim gets
/// it for as long as this process runs. Throws as `HttpServer::listen` does.
std::uint16_t claimPort(const std::string& address);

} // namespace muster::transport
