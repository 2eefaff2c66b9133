#include "site/integration/upstream.h"

namespace muster::site {

Upstream::Upstream(Ledger& /*ledger*/, Outbound& /*outbound*/, bool /*serving*/) {}

} // namespace muster::site
