#pragma once

#include "api/requests/upstream_requests.h"
#include "ui/integration/system_card.h"

namespace muster::ui {

/// The MC service server at which regroups are requested.
class UpstreamCard : public SystemCard {
    Q_OBJECT

public:
    explicit UpstreamCard(Session& session);
};

} // namespace muster::ui
