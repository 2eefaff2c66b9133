#pragma once

#include "client/environment.h"
#include "client/node_list.h"
#include "client/protected_body.h"
#include "client/sip_peer.h"
#include "documents/sip/info_body.h"
#include "media/signalling.h"
#include "mikey/key_set.h"
#include "model/ids.h"
#include "model/service.h"

#include <QSet>

#include <deque>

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
        /// Empty unless the server lists its addresses.
        std::vector<documents::Enrolment::Node> nodes;
        /// The server has declared that it passes seeds on.
        bool knowsSeeds = false;
        /// It needs a `refresh` within this time.
        std::chrono::seconds lifetime{0};
    };

    /// Draws a fresh CSK. The environment must outlive it.
    ServiceAuthorisation(SipPeer peer, Parties parties, const Environment& environment);

    /// `keySet` is the user's for the present period. `done` gets the grant, or `Refused`, or fails
    /// as `SipEndpoint` does. A request under the CSK may arrive before it.
    void publish(const std::string& accessToken, const mikey::KmsCertificate& kms, const mikey::KeySet& keySet,
                 const std::vector<std::string>& featureTags, std::function<void(const Outcome<Grant>&)> done) const;
    /// Of the grant, `done` gets only the entity tag and the lifetime. Fails as `publish` does.
    void refresh(const std::string& entityTag, std::function<void(const Outcome<Grant>&)> done) const;

    const SipPeer& peer() const { return m_peer; }
    const Parties& parties() const { return m_parties; }
    const media::SignallingKey& csk() const { return m_csk; }
    const documents::ProtectionKeys& keys() const { return m_keys.back().keys; }
    documents::Encryption encryption() const { return {keys(), m_environment.random}; }

    /// After a key download. The server goes on with the earlier CSK until it has had the answer, so that one is still
    /// accepted until a transaction's time after the server has used a later.
    void replaceCsk(const media::SignallingKey& csk);
    /// The keys that the server has signed the parts under; null unless they are of this authorisation. Throws
    /// `BadSignature`.
    const documents::ProtectionKeys* verify(const BodyParts& parts);

    /// A `MESSAGE` to the MC service server, with no body yet.
    transport::SipMessage message() const;
    /// Names the service and the client in the info body, puts that before `parts`, signs them all and sends the
    /// request.
    void send(transport::SipMessage request, BodyParts parts, documents::InfoBody info,
              transport::SipEndpoint::ResponseCallback done) const;

private:
    struct Accepted {
        documents::ProtectionKeys keys;
        Instant until = Instant::max();
    };

    transport::SipMessage publication() const;

    SipPeer m_peer;
    Parties m_parties;
    const Environment& m_environment;
    media::SignallingKey m_csk;
    /// The keys of the newest CSK come last.
    std::deque<Accepted> m_keys;
};

} // namespace muster::client
