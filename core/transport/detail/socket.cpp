#include "transport/detail/socket.h"

#include "transport/detail/system.h"

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>

#include <mutex>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

namespace muster::transport::detail {

namespace {

namespace asio = boost::asio;
using Tcp = asio::ip::tcp;
using LoopExecutor = asio::io_context::executor_type;
using SystemError = boost::system::error_code;

} // namespace

// Waiting operations hold this weakly, so that dropping it is all it takes to end them.
struct Socket::Native : std::enable_shared_from_this<Native> {
    explicit Native(asio::io_context& context) : socket(context.get_executor()) {}

    void prepare()
    {
        SystemError ignored;
        std::ignore = socket.non_blocking(true, ignored);
        tuneConnection(socket.native_handle());
    }

    void connectToNext(const SystemError& lastError)
    {
        if (candidates.empty()) {
            std::exchange(onConnected, nullptr)(lastError ? lastError.message() : "it has no address");
            return;
        }
        const Tcp::endpoint endpoint = candidates.front();
        candidates.erase(candidates.begin());
        SystemError ignored;
        std::ignore = socket.close(ignored);
        socket.async_connect(endpoint, [weak = weak_from_this()](const SystemError& error) {
            if (const auto self = weak.lock(); self && error) {
                self->connectToNext(error);
            } else if (self) {
                self->prepare();
                std::exchange(self->onConnected, nullptr)({});
            }
        });
    }

    void wait(asio::socket_base::wait_type keyStatus, Task Native::* slot, Task task)
    {
        if (this->*slot) {
            return;
        }
        this->*slot = std::move(task);
        // An error also counts as ready: the read or write that follows will meet it.
        socket.async_wait(keyStatus, [weak = weak_from_this(), slot](const SystemError&) {
            if (const auto self = weak.lock()) {
                std::exchange((*self).*slot, nullptr)();
            }
        });
    }

    asio::basic_stream_socket<Tcp, LoopExecutor> socket;
    std::optional<asio::ip::basic_resolver<Tcp, LoopExecutor>> resolver;
    std::vector<Tcp::endpoint> candidates;
    std::function<void(const std::string&)> onConnected;
    Task onReadable;
    Task onWritable;
    std::string peer;
};

Socket::Socket(EventLoop& loop) : m_native(std::make_shared<Native>(loop.context())) {}

Socket::~Socket() = default;

void Socket::connect(const std::string& host, std::uint16_t port, std::function<void(const std::string&)> done)
{
    m_native->onConnected = std::move(done);
    SystemError notAnAddress;
    const asio::ip::address address = asio::ip::make_address(host, notAnAddress);
    if (!notAnAddress) {
        m_native->candidates.emplace_back(address, port);
        m_native->connectToNext({});
        return;
    }
    m_native->resolver.emplace(m_native->socket.get_executor())
        .async_resolve(
            host, std::to_string(port), Tcp::resolver::numeric_service,
            [weak = std::weak_ptr(m_native)](const SystemError& error, const Tcp::resolver::results_type& results) {
                if (const auto self = weak.lock()) {
                    self->candidates.assign(results.begin(), results.end());
                    self->connectToNext(error);
                }
            });
}

void Socket::whenReadable(Task task)
{
    m_native->wait(asio::socket_base::wait_read, &Native::onReadable, std::move(task));
}

void Socket::whenWritable(Task task)
{
    m_native->wait(asio::socket_base::wait_write, &Native::onWritable, std::move(task));
}

Socket::Transfer Socket::read(std::span<char> into)
{
    SystemError error;
    const std::size_t size = m_native->socket.read_some(asio::buffer(into.data(), into.size()), error);
    return {size, error && error != asio::error::would_block};
}

Socket::Transfer Socket::write(std::string_view data)
{
    SystemError error;
    const std::size_t size = m_native->socket.write_some(asio::buffer(data), error);
    return {size, error && error != asio::error::would_block};
}

void Socket::stopSending()
{
    SystemError ignored;
    std::ignore = m_native->socket.shutdown(asio::socket_base::shutdown_send, ignored);
}

int Socket::handle() const
{
    return m_native->socket.native_handle();
}

const std::string& Socket::peer() const
{
    return m_native->peer;
}

struct Acceptor::Native : std::enable_shared_from_this<Native> {
    Native(EventLoop& eventLoop, Accepted accepted)
        : loop(eventLoop),
          acceptor(eventLoop.context().get_executor()),
          pause(eventLoop),
          onAccepted(std::move(accepted))
    {
    }

    void awaitConnection()
    {
        const std::lock_guard lock(mutex);
        if (acceptor.is_open()) {
            acceptor.async_wait(asio::socket_base::wait_read,
                                [self = shared_from_this()](const SystemError&) { self->acceptSome(); });
        }
    }

    void acceptSome()
    {
        // A crowd at the door must leave time for those already in.
        constexpr int batch = 32;
        for (int i = 0; i < batch; ++i) {
            auto socket = std::make_unique<Socket>(loop);
            const SystemError error = acceptInto(*socket->m_native);
            if (!error) {
                onAccepted(std::move(socket));
            } else if (error == asio::error::would_block || error == asio::error::bad_descriptor) {
                break;
            } else if (error != asio::error::connection_aborted) {
                // Most likely out of descriptors. The listener stays readable, so waiting for that would spin.
                pause.start(limits::acceptPause, [self = shared_from_this()] { self->awaitConnection(); });
                return;
            }
        }
        awaitConnection();
    }

    SystemError acceptInto(Socket::Native& accepted)
    {
        const std::lock_guard lock(mutex);
        Tcp::endpoint peer;
        SystemError error;
        if (!acceptor.accept(accepted.socket, peer, error)) {
            accepted.prepare();
            accepted.peer = peer.address().to_string();
        }
        return error;
    }

    EventLoop& loop;
    /// Guards the acceptor, which another thread closes.
    std::mutex mutex;
    asio::basic_socket_acceptor<Tcp, LoopExecutor> acceptor;
    Timer pause;
    Accepted onAccepted;
};

Acceptor::Acceptor(EventLoop& loop, const std::string& address, std::uint16_t port, Accepted onAccepted)
    : m_native(std::make_shared<Native>(loop, std::move(onAccepted)))
{
    SystemError error;
    const Tcp::endpoint endpoint(asio::ip::make_address(address, error), port);
    auto& acceptor = m_native->acceptor;
    if (error || acceptor.open(endpoint.protocol(), error) ||
        acceptor.set_option(asio::socket_base::reuse_address(true), error) || acceptor.non_blocking(true, error) ||
        acceptor.bind(endpoint, error) || acceptor.listen(asio::socket_base::max_listen_connections, error)) {
        refuseToListen(address, port, error);
    }
    keepFromChildren(acceptor.native_handle());
    m_port = acceptor.local_endpoint(error).port();
    m_native->awaitConnection();
}

Acceptor::~Acceptor()
{
    {
        const std::lock_guard lock(m_native->mutex);
        SystemError ignored;
        std::ignore = m_native->acceptor.close(ignored);
    }
    EventLoop& loop = m_native->loop;
    loop.post([native = std::move(m_native)] { native->pause.cancel(); });
}

} // namespace muster::transport::detail
