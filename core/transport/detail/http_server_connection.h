#pragma once

#include "transport/detail/allowance.h"
#include "transport/detail/http_wire.h"
#include "transport/detail/tls_stream.h"
#include "transport/http_server.h"

namespace muster::transport::detail {

/// A client's connection to the server. The next request is taken up only when the last response has left.
class HttpServerConnection final : private TlsStream::Events {
public:
    /// Each request needs one call of `respond`. `onClosed` destroys the connection.
    HttpServerConnection(EventLoop& loop, const HttpServerOptions& options, std::function<void(HttpRequest)> onRequest,
                         Task onClosed);

    void accept(std::unique_ptr<Socket> socket, const TlsContext& context);
    void respond(const HttpResponse& response);

private:
    void onData(std::string_view data) override;
    void onClosed(const Error& why) override;
    void awaitRequest();
    void readRequest();
    void watchBody(const HttpFrame& partial);
    void startDeadline();
    void refuse(int status, const Error& why);

    HttpServerOptions m_options;
    std::function<void(HttpRequest)> m_onRequest;
    Task m_onClosed;
    TlsStream m_stream;
    HttpReader m_reader;
    Timer m_deadline;
    RequestAllowance m_requests;
    MemoryAllowance m_memory;
    /// How much of the body had come when the deadline was last put off; nothing while the head is being read.
    std::optional<std::size_t> m_progress;
    bool m_isAnswering = false;
    bool m_isHead = false;
    bool m_keepAlive = false;
};

} // namespace muster::transport::detail
