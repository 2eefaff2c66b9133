#pragma once

#include "crypto/hash.h"
#include "documents/common/protection_keys.h"
#include "documents/xcap/xcap_path.h"
#include "model/owed.h"
#include "site/ledger/ledger.h"
#include "site/services/sip/core_route.h"
#include "transport/sip_dialog.h"
#include "transport/sip_endpoint.h"

namespace muster::site {

using SharedKeys = std::shared_ptr<const documents::ProtectionKeys>;

/// One service that a connection has authorised for.
struct Binding {
    SharedKeys keys;
    std::string entityTag;
    /// Those of a CSK that has been downloaded to the radio, and takes over with its 200.
    SharedKeys offered;

    /// These three are only for a radio behind the SIP core.
    Instant expires = Instant::max();
    bool isThirdParty = false;
    /// Of the radio's own REGISTER, if the core passed that on.
    std::string registerCallId;
};

/// One entry of a subscription, and what the radio was last told of it on this connection.
struct Watched {
    documents::XcapPath path;
    /// As the radio wrote it.
    std::string selector;
    /// Empty until told, and again whenever it must be told anew.
    std::optional<Owed> told;
    std::string entityTag;

    bool isKeys() const { return path.kind == documents::XcapPath::Kind::GroupKeys; }
};

struct Subscription {
    transport::SipDialog dialog;
    /// Null if its NOTIFYs go unprotected inside TLS.
    SharedKeys keys;
    Instant expires;
    std::vector<Watched> entries;
    /// A dialog has one NOTIFY outstanding at most.
    bool busy = false;
};

/// What the radio was last told of a regroup on this connection.
struct Notice {
    Owed told;
    bool busy = false;
    bool refused = false;
};

/// What the radio has answered for on this connection, of signalling keys and bearers.
struct Downloads {
    std::map<KeyNumber, Owed> told;
    /// By TMGI.
    std::map<QString, MbmsBearer> announced;
    /// The owners of which a key is on its way. One at a time keeps them in order.
    QSet<GroupId> busy;
    /// The MBMS service area that it last reported.
    std::optional<int> area;
};

/// A connected, authorised radio. Nothing here is stored: a radio that comes back is told everything again.
struct Session {
    transport::ConnectionId connection{};
    RadioNumber radio;
    /// Its SIP identity.
    std::string address;
    std::map<Service, Binding> bindings;
    /// By the ID of the dialog.
    std::map<std::string, Subscription> subscriptions;
    std::map<GroupId, Notice> notices;
    /// The keys under which a radio check is outstanding.
    QSet<KeyNumber> checking;
    Downloads downloads;
    /// Hashes of the regroup requests that it has had granted.
    std::set<crypto::Digest> granted;
    /// Set behind the SIP core, where `connection` only names the session.
    std::optional<Passage> passage;
    /// Since when requests through the core have brought no answer of the radio's.
    std::optional<std::chrono::steady_clock::time_point> unheardSince;

    /// The CSK of that ID, of whichever service; or null.
    SharedKeys keysWithId(std::uint32_t id) const;
};

/// A radio has one session at most, on all nodes together. It begins and ends with its `Stay` in the ledger.
class Sessions : public QObject {
public:
    Sessions(Ledger& ledger, transport::SipEndpoint& sip);

    Session* on(transport::ConnectionId connection);
    Session* of(RadioNumber radio);
    std::unordered_map<transport::ConnectionId, Session>& all() { return m_sessions; }
    /// Those behind the SIP core under that public identity.
    std::vector<Session*> behindCore(const std::string& identity);

    /// `radio` is its record with the features that it has just declared. Closes the radio's older connection.
    Session& begin(transport::ConnectionId connection, const Radio& radio, const std::optional<Passage>& passage = {});
    /// As `SipEndpoint::request`, to the session's radio wherever that is.
    void request(const Session& session, transport::SipMessage message, transport::SipEndpoint::ResponseCallback done);
    /// Tells the ledger which groups' keys the session now subscribes to.
    void noteSubscriptions(const Session& session);
    /// Also closes the connection, or behind the SIP core ends the subscriptions. Does nothing more if it has no
    /// session.
    void end(transport::ConnectionId connection);

private:
    const Stay* ownStayOf(RadioNumber radio) const;
    void noteEdits(const std::vector<Edit>& edits);
    void tellOfNodes();
    void leaveCore(Session& session);

    Ledger& m_ledger;
    int m_reading;
    transport::SipEndpoint& m_sip;
    std::unordered_map<transport::ConnectionId, Session> m_sessions;
    QHash<RadioNumber, transport::ConnectionId> m_connections;
    /// Public identity and session.
    std::set<std::pair<std::string, transport::ConnectionId>> m_behindCore;
};

} // namespace muster::site
