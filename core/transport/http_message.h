#pragma once

#include "transport/headers.h"

#include <optional>

namespace muster::transport {

/// `Host`, `Content-Length`, `Transfer-Encoding` and `Connection` are the endpoints' to write.
struct HttpRequest {
    std::string method = "GET";
    /// Path and query, percent-encoded.
    std::string target;
    Headers headers;
    std::string body;
    /// The client's IP address, filled in by the server.
    std::string peer;

    /// The target before and after its `?`, still percent-encoded.
    std::string path() const;
    std::string query() const;
};

struct HttpResponse {
    int status = 200;
    Headers headers;
    std::string body;

    bool isSuccess() const { return status >= 200 && status < 300; }
};

/// From `Authorization: Bearer` (RFC 6750 section 2.1). Nothing unless there is exactly one such field.
std::optional<std::string> bearerTokenOf(const HttpRequest& request);
void setBearerToken(HttpRequest& request, std::string_view token);

} // namespace muster::transport
