#pragma once

#include "site/operators/requests/request_rows.h"

namespace muster::site {

/// The rows of the table of requests that concern an agency's own systems.
std::vector<RequestRow> handsetRequests();
std::vector<RequestRow> identityProviderRequests();
std::vector<RequestRow> outsideKmsRequests();
std::vector<RequestRow> sipCoreRequests();
std::vector<RequestRow> upstreamRequests();

} // namespace muster::site
