#include "transport/detail/system.h"

#include "transport/limits.h"

#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>

#include <csignal>

namespace muster::transport::detail {

void blockBrokenPipeSignal()
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
}

void tuneConnection(int socket)
{
    // A connection works without any of these, so a refusal is no reason to drop it.
    const auto set = [socket](int level, int option, std::int64_t value) {
        const int narrow = static_cast<int>(value);
        setsockopt(socket, level, option, &narrow, sizeof narrow);
    };
    set(IPPROTO_TCP, TCP_NODELAY, 1);
    set(SOL_SOCKET, SO_KEEPALIVE, 1);
    set(IPPROTO_TCP, TCP_KEEPIDLE, limits::keepAliveIdle.count());
    set(IPPROTO_TCP, TCP_KEEPINTVL, limits::keepAliveInterval.count());
    set(IPPROTO_TCP, TCP_KEEPCNT, limits::keepAliveProbes);
    // Keep-alive rests while data is unacknowledged, so that case gets the same deadline.
    set(IPPROTO_TCP, TCP_USER_TIMEOUT,
        limits::Duration(limits::keepAliveIdle + limits::keepAliveProbes * limits::keepAliveInterval).count());
    keepFromChildren(socket);
}

void keepFromChildren(int socket)
{
    fcntl(socket, F_SETFD, FD_CLOEXEC);
}

} // namespace muster::transport::detail
