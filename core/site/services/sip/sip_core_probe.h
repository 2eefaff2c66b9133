#pragma once

#include "api/requests/sip_core_requests.h"
#include "site/outbound/outbound.h"
#include "site/services/sip/listeners.h"
#include "transport/url.h"

namespace muster::site {

/// Throws `InvalidValue`.
transport::Url addressOfCore(const QString& text);

/// The connection test of the SIP core. It deletes itself once it has called `done`.
class SipCoreProbe : public QObject {
public:
    using Done = std::function<void(const api::ConnectionTest&)>;
    /// Before the settings are saved, the site takes nothing from the core, so only the way to the core can be tried.
    enum class Extent { ToTheCore, BackToTheSite };

    /// `listeners` is null unless the site serves.
    SipCoreProbe(Outbound& outbound, Identities site, PlainListeners* listeners, api::SipCoreSettings settings,
                 Extent extent, Done done);

private:
    void checkListeners();
    void enterCore();
    void send(int hops, void (SipCoreProbe::*take)(const transport::SipMessage&));
    void takeGreeting(const transport::SipMessage& response);
    void takeEcho(const transport::SipMessage& response);
    /// Runs it, and ends the test if it throws.
    void step(const std::function<void()>& work);
    Error blame(const Error& error);
    void finish();

    Identities m_site;
    QPointer<PlainListeners> m_listeners;
    api::SipCoreSettings m_settings;
    Extent m_extent;
    Done m_done;
    transport::SipEndpoint m_sip;
    transport::ConnectionId m_connection{};
    api::ConnectionTest m_test;
    QString m_step;
    bool m_hasReachedCore = false;
};

} // namespace muster::site
