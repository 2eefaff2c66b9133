#pragma once

#include "api/requests/kms_requests.h"
#include "ui/integration/system_card.h"

namespace muster::ui {

/// The KMS that the site's identity keys come from.
class KmsCard : public SystemCard {
    Q_OBJECT

public:
    explicit KmsCard(Session& session);

private:
    Dialog* set();
};

} // namespace muster::ui
