#pragma once

#include "api/requests/upstream_requests.h"
#include "ui/integration/system_card.h"

namespace muster::ui {

/// The MC servers that are clients of the site's GMS.
class McServersCard : public SystemCard {
    Q_OBJECT

public:
    explicit McServersCard(Session& session);

private:
    Dialog* add();
    Dialog* remove();

    QStringList m_identities;
};

} // namespace muster::ui
