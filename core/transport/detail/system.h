#pragma once

#include "base/error.h"

#include <boost/asio/error.hpp>

#include <cstdint>

namespace muster::transport::detail {

// The system calls that Asio does not cover.

/// OpenSSL writes to sockets without `MSG_NOSIGNAL`. This spares the calling thread, and leaves the process alone.
void blockBrokenPipeSignal();
/// Turns on `TCP_NODELAY` and the keep-alive of `limits.h`, and keeps the socket from child processes.
void tuneConnection(int socket);
void keepFromChildren(int socket);

[[noreturn]] inline void refuseToListen(const std::string& address, std::uint16_t port,
                                        const boost::system::error_code& error)
{
    const std::string where = "Port " + std::to_string(port) + " on " + address;
    if (error == boost::asio::error::address_in_use) {
        throw Error(ErrorCode::PortInUse, where + " is already in use.",
                    "Stop the program that listens there, which may be another Muster site, or choose another port.");
    }
    if (error == boost::asio::error::access_denied) {
        throw Error(ErrorCode::Forbidden, where + " is closed to this user.", "Choose a port above 1023.");
    }
    throw Error(ErrorCode::InvalidValue, where + " cannot be opened: " + error.message() + '.',
                "Give an IP address of this machine, such as 127.0.0.1.");
}

} // namespace muster::transport::detail
