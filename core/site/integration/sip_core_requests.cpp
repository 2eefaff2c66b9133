#include "site/integration/integration_requests.h"

namespace muster::site {

std::vector<RequestRow> sipCoreRequests()
{
    return {};
}

} // namespace muster::site
