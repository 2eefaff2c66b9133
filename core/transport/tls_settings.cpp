#include "transport/tls_settings.h"

#include "transport/detail/tls_context.h"

#include <mutex>

namespace muster::transport {

Trust::Trust(std::string_view authorityPem) : m_context(std::make_shared<detail::TlsContext>(authorityPem)) {}

struct ServerIdentity::Shared {
    std::mutex mutex;
    std::shared_ptr<const detail::TlsContext> context;
};

ServerIdentity::ServerIdentity(const Credentials& own, const std::optional<Credentials>& supplied)
    : m_shared(std::make_shared<Shared>())
{
    const auto context = std::make_shared<detail::TlsContext>(supplied ? *supplied : own);
    if (supplied) {
        context->offerOnRequest(own);
    }
    m_shared->context = context;
}

void ServerIdentity::replaceWith(const ServerIdentity& other)
{
    std::shared_ptr<const detail::TlsContext> replacement = other.context();
    const std::lock_guard lock(m_shared->mutex);
    m_shared->context = std::move(replacement);
}

std::shared_ptr<const detail::TlsContext> ServerIdentity::context() const
{
    const std::lock_guard lock(m_shared->mutex);
    return m_shared->context;
}

} // namespace muster::transport
