#include "transport/port_claim.h"

#include "transport/detail/listen_failure.h"
#include "transport/detail/system.h"

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>

#include <random>

namespace muster::transport {

std::uint16_t claimPort(const std::string& address)
{
    namespace asio = boost::asio;
    constexpr unsigned lowest = 20'000;
    constexpr unsigned count = 10'000;

    boost::system::error_code error;
    asio::ip::tcp::endpoint endpoint(asio::ip::make_address(address, error), 0);
    asio::io_context context;
    asio::ip::tcp::socket claim(context);
    if (error || claim.open(endpoint.protocol(), error)) {
        detail::refuseToListen(address, 0, error);
    }
    detail::keepFromChildren(claim.native_handle());
    const unsigned first = std::random_device()() % count;
    for (unsigned tried = 0; tried < count; ++tried) {
        endpoint.port(static_cast<std::uint16_t>(lowest + (first + tried) % count));
        if (claim.bind(endpoint, error) != asio::error::address_in_use) {
            break;
        }
    }
    // Set after the bind, this lets in a listener, which sets it before, and keeps out other claims.
    if (error || claim.set_option(asio::socket_base::reuse_address(true), error)) {
        detail::refuseToListen(address, endpoint.port(), error);
    }
    claim.release();
    return endpoint.port();
}

} // namespace muster::transport
