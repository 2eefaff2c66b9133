#pragma once

#include "api/requests/sip_core_requests.h"
#include "ui/integration/system_card.h"

namespace muster::ui {

/// The proxies that radios may come through.
class SipCoreCard : public SystemCard {
    Q_OBJECT

public:
    explicit SipCoreCard(Session& session);

private:
    Dialog* set();

    api::SipCoreSettings m_settings;
};

} // namespace muster::ui
