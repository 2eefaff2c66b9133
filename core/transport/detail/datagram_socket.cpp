#include "transport/detail/datagram_socket.h"

#include "transport/detail/system.h"

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/udp.hpp>

#include <array>
#include <mutex>
#include <optional>
#include <tuple>

namespace muster::transport::detail {

struct DatagramSocket::Native : std::enable_shared_from_this<Native> {
    using Udp = boost::asio::ip::udp;

    explicit Native(EventLoop& loop) : socket(loop.context().get_executor()) {}

    void awaitDatagram()
    {
        const std::lock_guard lock(mutex);
        if (socket.is_open()) {
            socket.async_receive_from(boost::asio::buffer(buffer), sender,
                                      [self = shared_from_this()](const boost::system::error_code& error,
                                                                  std::size_t size) { self->take(error, size); });
        }
    }

    void take(const boost::system::error_code& error, std::size_t size)
    {
        if (!error && isOpen()) {
            onReceived({sender.address().to_string(), sender.port()}, {buffer.data(), size});
        }
        awaitDatagram();
    }

    bool isOpen()
    {
        const std::lock_guard lock(mutex);
        return socket.is_open();
    }

    /// Guards the socket, which another thread closes.
    std::mutex mutex;
    boost::asio::basic_datagram_socket<Udp, boost::asio::io_context::executor_type> socket;
    Udp::endpoint sender;
    std::array<char, 64 * limits::kibi> buffer{};
    Received onReceived;
};

DatagramSocket::DatagramSocket(EventLoop& loop, Role role, const Remote& place)
    : m_native(std::make_shared<Native>(loop))
{
    if (!loop.whyIsolated().empty()) {
        throw Error(ErrorCode::Unreachable,
                    "No datagram is sent to " + place.address + ": " + loop.whyIsolated() + '.');
    }
    boost::system::error_code error;
    const Native::Udp::endpoint endpoint(boost::asio::ip::make_address(place.address, error), place.port);
    auto& socket = m_native->socket;
    if (error || socket.open(endpoint.protocol(), error) || socket.non_blocking(true, error) ||
        (role == Role::Listening ? socket.bind(endpoint, error) : socket.connect(endpoint, error))) {
        if (role == Role::Listening) {
            refuseToListen(place.address, place.port, error);
        }
        throw Error(ErrorCode::InvalidValue,
                    "No datagram can be sent to " + place.address + ": " + error.message() + '.',
                    "Give an IP address.");
    }
    keepFromChildren(socket.native_handle());
    // The system grants what it may.
    std::ignore = socket.set_option(boost::asio::socket_base::receive_buffer_size(limits::sipDatagramBacklog), error);
}

DatagramSocket::~DatagramSocket()
{
    close();
}

void DatagramSocket::receive(Received onReceived)
{
    m_native->onReceived = std::move(onReceived);
    m_native->awaitDatagram();
}

void DatagramSocket::send(const Remote& to, std::string_view data)
{
    boost::system::error_code ignored;
    const Native::Udp::endpoint endpoint(boost::asio::ip::make_address(to.address, ignored), to.port);
    const std::lock_guard lock(m_native->mutex);
    m_native->socket.send_to(boost::asio::buffer(data), endpoint, 0, ignored);
}

void DatagramSocket::close()
{
    const std::lock_guard lock(m_native->mutex);
    boost::system::error_code ignored;
    std::ignore = m_native->socket.close(ignored);
}

} // namespace muster::transport::detail
