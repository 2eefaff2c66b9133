#include "transport/trust.h"

#include "transport/detail/tls_context.h"

namespace muster::transport {

Trust::Trust(std::string_view authorityPem) : m_context(std::make_shared<detail::TlsContext>(authorityPem)) {}

} // namespace muster::transport
