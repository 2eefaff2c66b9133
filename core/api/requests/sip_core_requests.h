#pragma once

#include "api/call.h"
#include "api/connection_test.h"

namespace muster::api {

struct SipCoreSettings {
    static constexpr const char* settingName = "sip-core";

    /// The IP addresses that the core's requests come from. Only these may assert identities, or use TCP and UDP.
    QStringList peers;
    /// Where the site takes SIP without TLS. Zero is off.
    int tcpPort = 0;
    int udpPort = 0;
    /// Where the connection test enters the core: `tls://host:5061`, `tcp://host:5060` or `udp://192.0.2.1:5060`.
    QString address;
    /// PEM: what the core's TLS certificate must lead to in that test.
    QString ca;

    void fields(auto& field)
    {
        field("peers", peers);
        field("tcp_port", tcpPort);
        field("udp_port", udpPort);
        field("address", address);
        field("ca", ca);
    }
};

struct SipCoreView {
    std::optional<SipCoreSettings> settings;

    void fields(auto& field) { field("settings", settings); }
};

struct SipCoreShow {
    static constexpr Route route{"sip-core.show", Role::Viewer, Effect::Query};
    using Reply = SipCoreView;

    void fields(auto& /*field*/) {}
};

/// With no `ca`, that of the present settings stays. With an `address`, nothing changes unless a SIP core answers
/// there, which a preview does not try.
struct SipCoreSet : SipCoreSettings {
    static constexpr Route route{"sip-core.set", Role::Administrator, Effect::Change};
    using Reply = Report;

    /// Saves without asking the core.
    bool noTest = false;

    void fields(auto& field)
    {
        SipCoreSettings::fields(field);
        field("no_test", noTest);
    }
};

struct SipCoreRemove {
    static constexpr Route route{"sip-core.remove", Role::Administrator, Effect::Change};
    using Reply = Report;

    void fields(auto& /*field*/) {}
};

/// Sends an `OPTIONS` for the MC service server into the core, and sees how it comes back to the site.
struct SipCoreTest {
    static constexpr Route route{"sip-core.test", Role::Administrator, Effect::Query};
    using Reply = ConnectionTest;

    void fields(auto& /*field*/) {}
};

} // namespace muster::api
