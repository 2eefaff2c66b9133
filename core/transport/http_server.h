#pragma once

#include "transport/http_message.h"
#include "transport/limits.h"
#include "transport/network.h"
#include "transport/tls_settings.h"

namespace muster::transport {

/// Answers one request. It may be copied, kept, and called later from any thread, even once the client or the server
/// is gone. Only the first call counts. If the last copy is dropped uncalled, the client gets 500.
using HttpResponder = std::function<void(HttpResponse)>;
using HttpHandler = std::function<void(const HttpRequest&, HttpResponder)>;

struct HttpServerOptions {
    std::size_t maxBody = limits::httpBody;
    limits::Duration patience = limits::httpPatience;
    limits::Rate rate;
};

/// HTTP/1.1 on TLS, with keep-alive. See `Network` for the rules on threads.
///
/// A request that is damaged, too large, too slow or one too many is answered 400, 413, 408 or 429, and never reaches
/// the handler.
class HttpServer {
public:
    HttpServer(Network& network, Executor executor, HttpHandler handler, HttpServerOptions options = {});
    /// Drops every connection.
    ~HttpServer();
    HttpServer(const HttpServer&) = delete;
    HttpServer& operator=(const HttpServer&) = delete;

    /// `address` is an IP address; port 0 picks a free one. Not while listening. Throws `PortInUse`, `Forbidden`
    /// for a privileged port, or `InvalidValue` for an address that is not this machine's.
    void listen(const std::string& address, std::uint16_t port, const ServerIdentity& identity);
    /// Frees the port, and keeps the connections.
    void stopListening();
    /// Zero unless listening.
    std::uint16_t port() const;

private:
    struct State;
    std::unique_ptr<State> m_state;
};

} // namespace muster::transport
