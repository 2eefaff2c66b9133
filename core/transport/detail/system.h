#pragma once

/// The system calls that Asio does not cover.
namespace muster::transport::detail {

/// OpenSSL writes to sockets without `MSG_NOSIGNAL`. This spares the calling thread, and leaves the process alone.
void blockBrokenPipeSignal();
/// Turns on `TCP_NODELAY` and the keep-alive of `limits.h`, and keeps the socket from child processes.
void tuneConnection(int socket);
void keepFromChildren(int socket);

} // namespace muster::transport::detail
