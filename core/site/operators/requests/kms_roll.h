#pragma once

#include "api/requests/roll_requests.h"
#include "site/operators/requests/requests.h"

namespace muster::site {

/// Replaces the site's own long-lived keys. Whatever holds one in memory follows `KeysEdition`.
void answerRollKms(const Invocation& in, const api::SiteRollKms& request);

} // namespace muster::site
