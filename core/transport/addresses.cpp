#include "transport/addresses.h"

#include "base/error.h"
#include "transport/detail/socket.h"
#include "transport/detail/syntax.h"
#include "transport/detail/system.h"

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/address.hpp>
#include <boost/asio/ip/tcp.hpp>

#include <random>

namespace muster::transport {

AddressKind kindOfAddress(const std::string& host)
{
    detail::requireHost(host);
    boost::system::error_code notAnAddress;
    const boost::asio::ip::address address = boost::asio::ip::make_address(host, notAnAddress);
    if (notAnAddress) {
        if (host.find(':') != std::string::npos || host.find_first_not_of("0123456789.") == std::string::npos) {
            throw Error(ErrorCode::InvalidValue, "\"" + host + "\" is not an IP address.",
                        "Write it like 192.0.2.1 or 2001:db8::1.");
        }
        return host == "localhost" ? AddressKind::Loopback : AddressKind::Name;
    }
    if (address.is_unspecified()) {
        return AddressKind::Any;
    }
    return address.is_loopback() ? AddressKind::Loopback : AddressKind::Other;
}

bool isMulticast(const std::string& address)
{
    boost::system::error_code error;
    return boost::asio::ip::make_address(address, error).is_multicast() && address.find('%') == std::string::npos;
}

std::string usualFormOfAddress(const std::string& host)
{
    boost::system::error_code notAnAddress;
    const boost::asio::ip::address address = boost::asio::ip::make_address(host, notAnAddress);
    return notAnAddress ? host : address.to_string();
}

std::string unmappedAddress(const std::string& host)
{
    constexpr std::string_view mapped = "::ffff:";
    const std::string usual = usualFormOfAddress(host);
    return usual.starts_with(mapped) && usual.find('.') != std::string::npos ? usual.substr(mapped.size()) : usual;
}

bool isOwnMachine(const std::string& peer, const std::string& listenAddress)
{
    namespace ip = boost::asio::ip;
    boost::system::error_code notAnAddress;
    ip::address address = ip::make_address(peer, notAnAddress);
    if (address.is_v6() && address.to_v6().is_v4_mapped()) {
        address = ip::make_address_v4(ip::v4_mapped, address.to_v6());
    }
    return !notAnAddress && (address.is_loopback() || address.to_string() == usualFormOfAddress(listenAddress));
}

void requireRoomToListen(const std::string& address, std::uint16_t port)
{
    detail::EventLoop loop;
    const detail::Acceptor listener(loop, address, port, [](std::unique_ptr<detail::Socket> /*socket*/) {});
}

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
