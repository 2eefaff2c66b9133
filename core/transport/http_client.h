#pragma once

#include "base/attempt.h"
#include "transport/http_message.h"
#include "transport/limits.h"
#include "transport/network.h"
#include "transport/tls_settings.h"
#include "transport/url.h"

namespace muster::transport {

struct HttpClientOptions {
    limits::Duration timeout = limits::httpResponse;
    std::size_t maxBody = limits::httpBody;
};

/// HTTP/1.1 on TLS towards one server. See `Network` for the rules on threads.
///
/// Each request in flight has a connection to itself, so a long poll holds up nothing, and answers may come in any
/// order. No request is ever repeated, and no redirect followed.
class HttpClient {
public:
    using ResponseCallback = std::function<void(const Outcome<HttpResponse>&)>;

    /// Throws `InvalidValue` unless `base` is an `https` URL.
    HttpClient(Network& network, Executor executor, Url base, Trust trust, HttpClientOptions options = {});
    /// Abandons the requests in flight.
    ~HttpClient();
    HttpClient(const HttpClient&) = delete;
    HttpClient& operator=(const HttpClient&) = delete;

    /// The request's target is appended to the base's path. Throws `InvalidValue` for a bad method or target.
    ///
    /// `done`, which may be empty, gets the response, whatever its status; or `Unreachable` or `TimedOut`, after which
    /// the server may or may not have acted; or `WrongSigner` as `Trust` describes; or `Malformed` or `TooLarge`.
    void send(HttpRequest request, ResponseCallback done);

private:
    struct State;
    std::unique_ptr<State> m_state;
};

} // namespace muster::transport
