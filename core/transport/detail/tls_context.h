#pragma once

#include "transport/detail/pem.h"

#include <openssl/ssl.h>

namespace muster::transport::detail {

using TlsSession = std::unique_ptr<SSL, FreeWith<SSL_free>>;

/// The TLS policy, and the certificates of one side. A session may outlive its context.
class TlsContext {
public:
    /// A client's. Throws `Malformed`.
    explicit TlsContext(std::string_view authorityPem);
    /// A server's. Throws `InvalidKey`.
    explicit TlsContext(const Credentials& credentials);

    /// A server's, before its first session: a client that names their issuer gets these credentials instead.
    void offerOnRequest(const Credentials& credentials);

    /// Its handshake succeeds only with a certificate for `host`, which must not be empty.
    TlsSession clientSession(const std::string& host) const;
    TlsSession serverSession() const;

private:
    void create(const SSL_METHOD* method);

    std::unique_ptr<SSL_CTX, FreeWith<SSL_CTX_free>> m_context;
};

} // namespace muster::transport::detail
