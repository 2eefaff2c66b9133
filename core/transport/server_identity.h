#pragma once

#include "transport/certificates.h"

#include <memory>
#include <optional>

namespace muster::transport {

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
