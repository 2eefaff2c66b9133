#pragma once

#include "transport/detail/http_wire.h"
#include "transport/detail/tls_stream.h"
#include "transport/http_client.h"

namespace muster::transport::detail {

/// A connection to a server, for one exchange at a time. It closes itself when left idle.
class HttpClientConnection final : private TlsStream::Events {
public:
    using Done = std::function<void(Outcome<HttpResponse>)>;

    /// `onClosed` destroys the connection.
    HttpClientConnection(EventLoop& loop, const HttpClientOptions& options, Task onClosed);

    void connect(const Url& server, const TlsContext& context);
    bool isIdle() const { return !m_done && m_stream.isUsable(); }
    /// Only while idle. `done` runs once, unless the connection is destroyed first.
    void exchange(std::string wire, bool isHead, Done done);

private:
    void onData(std::string_view data) override;
    void onClosed(const Error& why) override;
    void succeed(HttpFrame frame);

    HttpClientOptions m_options;
    Task m_onClosed;
    TlsStream m_stream;
    HttpReader m_reader;
    Timer m_deadline;
    HttpReader::Expect m_expected = HttpReader::Expect::Response;
    Done m_done;
};

} // namespace muster::transport::detail
