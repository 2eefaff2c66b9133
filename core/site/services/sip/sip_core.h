#pragma once

#include "site/services/sip/sip_request.h"

namespace muster::site {

/// The radios behind an agency's SIP core. Since they share the core's connection, a request is a radio's only if it
/// proves so by itself: with the CSK, a token, or a dialog or entity tag that only the radio was told.
class SipCore : public QObject {
public:
    SipCore(Ledger& ledger, RadioSessions& sessions, transport::SipEndpoint& sip);

    /// For each request as it arrives: `readCoreRoute`, if it is from a peer.
    void examine(SipRequest& request) const;
    /// Acts on what a third-party REGISTER says of who is registered. Returns its answer, unless it also authorises.
    std::optional<transport::SipMessage> takeRegistration(const SipRequest& request);
    /// The session that a request through the core proves to be in, by anything but its token; or zero.
    SessionId sessionOf(const SipRequest& request);

    /// A radio has the registrar's 200, and goes on, while the CSK in its third-party REGISTER is still being opened.
    /// So its further requests wait from `beginWait` to `endWait`, which returns them.
    void beginWait(const SipRequest& registration);
    bool makesWait(const SipRequest& request);
    std::vector<SipRequest> endWait(const SipRequest& registration);

    /// Tells a connection test how its request has arrived.
    void answerProbe(const SipRequest& request, transport::SipMessage& response) const;
    void connectionClosed(transport::ConnectionId connection);

private:
    bool isFor(const SipRequest& request, const RadioSession& session) const;
    bool namesRadioOf(const SipRequest& request, const RadioSession& session) const;
    void followSettings();
    void endWhere(const std::function<bool(RadioSession&)>& isOver);
    void endExpired();
    void keepCarriersAlive();

    Ledger& m_ledger;
    RadioSessions& m_sessions;
    transport::SipEndpoint& m_sip;
    QString m_edition;
    std::set<std::string> m_peers;
    /// The connections that sessions may rest on.
    std::set<transport::ConnectionId> m_carriers;
    /// By carrier and public identity.
    std::map<std::pair<transport::ConnectionId, std::string>, std::vector<SipRequest>> m_waiting;
    QTimer m_expiryTimer;
    QTimer m_keepAliveTimer;
};

} // namespace muster::site
