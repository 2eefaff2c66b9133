#pragma once

#include "site/serving/sip_request.h"
#include "transport/http_message.h"

namespace muster::site {

class McServerService : public QObject {
public:
    McServerService(Ledger& ledger, transport::SipEndpoint& sip);

    /// Each gives nothing unless the request is an MC server's. Otherwise it returns the response, or throws the
    /// refusal.
    std::optional<transport::HttpResponse> serve(const transport::HttpRequest& request);
    std::optional<transport::SipMessage> serve(const SipRequest& request);
    void connectionClosed(transport::ConnectionId connection);
};

} // namespace muster::site
