#pragma once

#include "api/call.h"
#include "api/views.h"

namespace muster::api {

struct RollReport : Report {
    /// How many radios were connected, and so connect again.
    int radiosReconnecting = 0;

    void fields(auto& field)
    {
        Report::fields(field);
        field("radios_reconnecting", radiosReconnecting);
    }
};

/// Replaces the KMS's master secrets and each partner's SPK, and whatever else is asked for.
struct SiteRollKms {
    static constexpr Route route{"site.roll-kms", Role::Administrator, Effect::Change};
    using Reply = RollReport;

    bool tokenKey = false;
    bool tlsAuthority = false;
    bool groupKeys = false;

    void fields(auto& field)
    {
        field("token_key", tokenKey);
        field("tls_authority", tlsAuthority);
        field("group_keys", groupKeys);
    }
};

} // namespace muster::api
