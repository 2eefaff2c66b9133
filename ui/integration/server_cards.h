#pragma once

#include "api/requests/kms_requests.h"
#include "api/requests/sip_core_requests.h"
#include "api/requests/upstream_requests.h"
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

/// The proxies that radios may come through.
class SipCoreCard : public SystemCard {
    Q_OBJECT

public:
    explicit SipCoreCard(Session& session);

private:
    Dialog* set();

    api::SipCoreSettings m_settings;
};

/// The MC service server at which regroups are requested.
class UpstreamCard : public SystemCard {
    Q_OBJECT

public:
    explicit UpstreamCard(Session& session);
};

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
