#pragma once

#include "site/ledger/ledger.h"
#include "site/rules/kms/keys_edition.h"
#include "site/services/sip/radio_session.h"

#include <QTimer>

namespace muster::site {

/// The sessions of this node. A radio has one at most, on all nodes together, which lasts as long as its
/// `RadioConnection` in the ledger. A connection of a radio's own carries one at a time.
class RadioSessions : public QObject {
public:
    /// How a radio with a connection of its own learns that its session is over. Behind the SIP core it is always by
    /// the end of its subscriptions.
    enum class Ending {
        CloseConnection,
        /// It may start again on the same connection.
        EndSubscriptions,
        /// The caller closes the connection.
        LeaveConnection,
    };

    RadioSessions(Ledger& ledger, transport::SipEndpoint& sip);

    RadioSession* find(SessionId id);
    /// Null for the SIP core's connection.
    RadioSession* on(transport::ConnectionId connection) { return find(m_byConnection.value(connection)); }
    RadioSession* of(RadioNumber radio) { return find(m_byRadio.value(radio)); }
    std::vector<RadioSession*> ofUser(const UserId& user);
    /// Those behind the SIP core under that public identity.
    std::vector<RadioSession*> behindCore(const std::string& identity);
    std::unordered_map<SessionId, RadioSession>& all() { return m_sessions; }

    /// One that is not yet authorised. If the user has too many such, the oldest ends.
    RadioSession& open(transport::ConnectionId connection, const std::optional<CoreRoute>& coreRoute,
                       const UserId& user);
    /// `radio` is its record with the features that it has just declared. Ends any other session of that device, and
    /// raises an alarm if that one still answers.
    void authorise(RadioSession& session, Radio radio);
    /// As `SipEndpoint::request`, to the session's radio wherever that is.
    void request(const RadioSession& session, transport::SipMessage message,
                 transport::SipEndpoint::ResponseCallback done);
    /// After its bindings, subscriptions or affiliations have changed: ends the session if it has nothing left, and
    /// otherwise tells the ledger which groups it takes part in.
    void review(const RadioSession& session);
    /// Does nothing if there is no such session.
    void end(SessionId id, Ending ending);
    /// Its token has expired, or has been withdrawn.
    bool hasLapsed(const RadioSession& session) const;
    /// Says whether it ended the session.
    bool endIfLapsed(const RadioSession& session);
    void connectionClosed(transport::ConnectionId connection);

private:
    /// A session in its first minute, when a radio that has yet to ask for a group's keys may be about to.
    struct Arrival {
        Instant authorised;
        /// The groups whose keys it has subscribed to so far.
        QSet<GroupId> asked;
    };

    const RadioConnection* ownConnectionOf(RadioNumber radio) const;
    void displace(const RadioSession& older, const CoreRoute* newerRoute, const QString& source);
    void yieldToOtherNode(const RadioSession& session);
    void noteGroups(const RadioSession& session);
    void noteArriving(const RadioSession& session, const QSet<GroupId>& subscribed);
    void endArrivals();
    void doubtAllBut(const RadioSession& session, const QSet<GroupId>& asked);
    void noteEdits(const std::vector<Edit>& edits);
    void tellOfNodes();
    void tellWitnesses();

    Ledger& m_ledger;
    std::string m_evidenceTold = m_ledger.evidence();
    KeysEdition m_keysEdition;
    transport::SipEndpoint& m_sip;
    std::uint64_t m_opened = 0;
    std::unordered_map<SessionId, RadioSession> m_sessions;
    QHash<transport::ConnectionId, SessionId> m_byConnection;
    QHash<RadioNumber, SessionId> m_byRadio;
    QMultiHash<QString, SessionId> m_byUser;
    /// Public identity and session.
    std::set<std::pair<std::string, SessionId>> m_behindCore;
    std::unordered_map<SessionId, Arrival> m_arrivals;
    QTimer m_arrivalTimer;
};

/// The groups of that service which the session is affiliated to: those that it has asked for and that its user is in,
/// or until it asks the implicit ones.
QSet<GroupId> affiliationsOf(const SiteState& state, const RadioSession& session, Service service);

} // namespace muster::site
