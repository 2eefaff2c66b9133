#include "site/integration/integration_requests.h"

namespace muster::site {

std::vector<RequestRow> upstreamRequests()
{
    return {};
}

} // namespace muster::site
