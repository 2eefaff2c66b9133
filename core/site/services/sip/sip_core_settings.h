#pragma once

#include "api/requests/sip_core_requests.h"
#include "site/ledger/stored_settings.h"

#include <set>

namespace muster::site {

inline std::set<std::string> peersOf(const api::SipCoreSettings& settings)
{
    std::set<std::string> peers;
    for (const QString& peer : settings.peers) {
        peers.insert(peer.toStdString());
    }
    return peers;
}

/// The `OPTIONS` of the connection test.
namespace probe {

/// Marks the request. In the answer it has the site's domain, with the parameters `from`, `over` and `direct`.
inline constexpr const char* header = "Muster-Probe";
/// In its `Via`.
inline constexpr const char* host = "probe.muster.invalid";

} // namespace probe

} // namespace muster::site
