#pragma once

#include "client/protected_body.h"
#include "client/sip_peer.h"
#include "client/surroundings.h"
#include "documents/info_body.h"
#include "mikey/key_set.h"
#include "model/ids.h"
#include "model/service.h"

#include <QSet>

namespace muster::client {

/// One MC service on one connection: its authorisation (TS 24.379 clause 7.2.2), and the CSK that this uploads and that
/// protects all later requests in both directions.
class ServiceAuthorisation {
public:
    struct Parties {
        Service service = Service::Mcptt;
        /// The user's ID in that service.
        UserId user;
        std::string clientId;
        /// The MC service server's public service identity.
        std::string server;
    };

    struct Grant {
        std::string entityTag;
        /// If the server lists them: any other regroup that the client had before it asked is over.
        std::optional<QSet<GroupId>> regroups;
    };

    /// Draws a fresh CSK. The surroundings must outlive it.
    ServiceAuthorisation(SipPeer peer, Parties parties, const Surroundings& surroundings);

    /// `keySet` is the user's for the present period. `done` gets the grant, or `Refused`, or fails
    /// as `SipEndpoint` does. A request under the CSK may arrive before it.
    void publish(const std::string& accessToken, const mikey::KmsCertificate& kms, const mikey::KeySet& keySet,
                 const std::vector<std::string>& featureTags, std::function<void(const Outcome<Grant>&)> done) const;

    const SipPeer& peer() const { return m_peer; }
    const Parties& parties() const { return m_parties; }
    const documents::ProtectionKeys& keys() const { return m_keys; }
    documents::Encryption encryption() const { return {m_keys, m_surroundings.random}; }

    /// A `MESSAGE` to the MC service server, with no body yet.
    transport::SipMessage message() const;
    /// Names the service and the client in the info body, puts that before `parts`, signs them all and sends the
    /// request.
    void send(transport::SipMessage request, BodyParts parts, documents::InfoBody info,
              transport::SipEndpoint::ResponseCallback done) const;

private:
    SipPeer m_peer;
    Parties m_parties;
    const Surroundings& m_surroundings;
    mikey::Csk m_csk;
    mikey::CskId m_cskId;
    documents::ProtectionKeys m_keys;
};

} // namespace muster::client
