#pragma once

#include "site/ledger/workers.h"
#include "site/rules/kms/kms.h"
#include "site/services/delivery/sealing_jobs.h"

#include <deque>

namespace muster {
struct Impact;
} // namespace muster

namespace muster::site {

/// Makes the connected radios match the ledger: what is it owed, mark it sent, seal, send, record the answer.
///
/// It queues no messages, only which radios to look at. What a radio is owed is worked out when its turn comes, in the
/// transaction that marks it sent, so nothing leaves on the strength of a right that has since been taken away.
class Delivery : public QObject {
public:
    Delivery(Ledger& ledger, RadioSessions& sessions, Kms& kms, Workers& workers);

    /// The session has authorised, subscribed or affiliated.
    void lookAt(const RadioSession& session);

private:
    /// Sessions in order of arrival, each at most once.
    class Line {
    public:
        void add(SessionId session);
        bool isEmpty() const { return m_order.empty(); }
        SessionId take();

    private:
        std::deque<SessionId> m_order;
        QSet<SessionId> m_waiting;
    };

    using Taker = std::vector<OutgoingMessage> (*)(const Ledger&, RadioSession&);

    void noteEdits(const std::vector<Edit>& edits);
    void noteImpact(const Impact& impact);
    void lookAtRegroup(const Regroup& regroup);
    void addSessionsOf(Line& line, const QSet<UserId>& users);
    void lookAtWhatHasExpired();
    void schedule();
    void pump();
    void pumpUnderWriteLock();
    std::vector<OutgoingMessage> takeMessages(Line& line, Taker take, std::size_t most);
    void dispatch(const std::vector<OutgoingMessage>& messages, Workers::Urgency urgency);
    void send(const OutgoingMessage& outgoing, const client::BodyParts& body);
    void receive(const OutgoingMessage& outgoing, const Outcome<transport::SipMessage>& response);
    /// For a radio behind the SIP core. Deals with all that is not its own answer.
    bool isAnswerOfRadio(RadioSession& session, const OutgoingMessage& outgoing,
                         const Outcome<transport::SipMessage>& response);
    void recordAnswer(const OutgoingMessage& outgoing, const transport::SipMessage& answer);
    void recordRefusal(const OutgoingMessage& outgoing, const Reason& reason);
    void dropSubscription(RadioSession& session, const OutgoingMessage& outgoing, bool tellsSubscriber);
    void finish(const OutgoingMessage& outgoing, DeliveryResult reply);
    void retryLater(const OutgoingMessage& outgoing, std::chrono::seconds asked = {});

    Ledger& m_ledger;
    RadioSessions& m_sessions;
    Kms& m_kms;
    Workers& m_workers;

    /// Regroups have lines of their own, so that one does not wait behind a large rotation: for the notices, and for
    /// the members' keys, since a seed must follow its GMK.
    Line m_forNotices;
    Line m_forKeysOfRegrouped;
    Line m_forNotifications;
    /// Signalling keys wait for the keys that people talk with.
    Line m_forDownloads;
    /// How many messages the workers are sealing.
    std::size_t m_sealing = 0;
    QTimer m_pumpTimer;
    QTimer m_expiryTimer;
};

} // namespace muster::site
