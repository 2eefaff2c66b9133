#pragma once

#include "site/integration/outbound.h"
#include "site/ledger/ledger.h"

namespace muster::site {

class Upstream : public QObject {
public:
    Upstream(Ledger& ledger, Outbound& outbound, bool serving);
};

} // namespace muster::site
