#pragma once

#include "api/requests/handset_requests.h"
#include "ui/integration/system_card.h"

namespace muster::ui {

/// What other makers' handsets start up with.
class HandsetsCard : public SystemCard {
    Q_OBJECT

public:
    explicit HandsetsCard(Session& session);

private:
    Dialog* set();
    Dialog* upload();

    api::HandsetsView m_view;
};

} // namespace muster::ui
