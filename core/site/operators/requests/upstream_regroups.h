#pragma once

#include "api/requests/regroup_requests.h"
#include "site/operators/requests/requests.h"

/// A dispatcher's regroup where the site has an upstream MC service server. The site records it, or its end, only once
/// that server has accepted it. Whatever is not that server's business goes the usual way.
namespace muster::site {

void routeRegroupCreate(const Invocation& in, const api::RegroupCreate& request);
void routeRegroupEnd(const Invocation& in, const api::RegroupEnd& request);

} // namespace muster::site
