#include "site/integration/mc_server_service.h"

namespace muster::site {

McServerService::McServerService(Ledger& /*ledger*/, transport::SipEndpoint& /*sip*/) {}
std::optional<transport::HttpResponse> McServerService::serve(const transport::HttpRequest& /*request*/)
{
    return {};
}
std::optional<transport::SipMessage> McServerService::serve(const SipRequest& /*request*/)
{
    return {};
}
void McServerService::connectionClosed(transport::ConnectionId /*connection*/) {}

} // namespace muster::site
