#include "transport/addresses.h"

#include "base/error.h"
#include "transport/detail/socket.h"
#include "transport/detail/syntax.h"

#include <boost/asio/ip/address.hpp>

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

} // namespace muster::transport
