#pragma once

#include <memory>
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

} // namespace muster::transport
