#pragma once

#include "transport/certificates.h"

#include <memory>
#include <optional>
#include <string_view>

namespace muster::transport {

namespace detail {
class TlsContext;
}

/// The authorities that a client believes, and no others. Copies share one TLS context, from any thread.
///
/// Connections use TLS 1.3, or 1.2 if the server has no better. A server whose certificate does not lead to one of
/// these authorities, is out of date, or does not name the host that was asked for, fails with `WrongSigner`. A few
/// authorities are named to the server, so that one with several certificates can choose.
class Trust {
public:
    /// Takes one or more certificates. Throws `Malformed`.
    explicit Trust(std::string_view authorityPem);

    const detail::TlsContext& context() const { return *m_context; }

private:
    std::shared_ptr<const detail::TlsContext> m_context;
};

namespace detail {
class TlsContext;
}

/// What a server shows to its clients. Copies share it, from any thread, so that it can be replaced under listeners.
class ServerIdentity {
public:
    /// A client gets `supplied` if there is one, unless it names the issuer of `own` among the authorities that it
    /// trusts (RFC 8446 section 4.2.4), as a `Trust` does. Throws `InvalidKey`.
    ServerIdentity(const Credentials& own, const std::optional<Credentials>& supplied = {});

    /// For the connections that are accepted from now on.
    void replaceWith(const ServerIdentity& other);
    std::shared_ptr<const detail::TlsContext> context() const;

private:
    struct Shared;
    std::shared_ptr<Shared> m_shared;
};

} // namespace muster::transport
