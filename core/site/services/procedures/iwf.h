#pragma once

#include "api/requests/interworking_requests.h"
#include "client/protected_body.h"
#include "site/ledger/change.h"
#include "site/services/sip/sip_request.h"

namespace muster::site {

api::FileReport setIwf(Change& change, const api::IwfSet& request);
void removeIwf(Change& change, const api::IwfRemove& request);

/// Passes InterSD messages between radios and the interworking function, which connects as a client and signs under
/// an SPK. Nothing is kept for a side that is not connected, and the payload is never looked into.
class IwfRelay : public QObject {
public:
    IwfRelay(Ledger& ledger, RadioSessions& sessions, transport::SipEndpoint& sip);

    /// Whether a request that is signed under this key is the function's to make.
    bool owns(std::uint32_t spkId) const;
    /// A REGISTER, or a MESSAGE for a user. Both return the response, or throw the refusal.
    transport::SipMessage fromIwf(const SipRequest& request);
    transport::SipMessage fromRadio(const RadioSession& session, const SipRequest& request,
                                    const transport::BodyPart& data);
    void connectionClosed(transport::ConnectionId connection);

private:
    bool isConnected() const { return m_connection != transport::ConnectionId(); }
    void showConnection();
    documents::ProtectionKeys keysOf(const std::string& sender) const;
    transport::SipMessage toRadios(const SipRequest& request, const documents::ProtectionKeys& keys);

    Ledger& m_ledger;
    RadioSessions& m_sessions;
    transport::SipEndpoint& m_sip;
    client::StampCheck m_stamps;
    /// Zero unless it has registered, under that SPK.
    transport::ConnectionId m_connection{};
    std::uint32_t m_spkId = 0;
};

} // namespace muster::site
