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

    static constexpr std::size_t priorities = static_cast<std::size_t>(Priority::Ahead) + 1;

    void noteEdits(const std::vector<Edit>& edits);
    void noteImpact(const Impact& impact);
    void lookAtRegroup(const Regroup& regroup);
    void lookAtUsers(const QSet<UserId>& users);
    void lookAtWhatHasExpired();
    void schedule();
    void pump();
    void pumpUnderWriteLock();
    std::vector<OutgoingMessage> takeFromLine(std::size_t line, std::size_t most);
    void dispatch(const std::vector<OutgoingMessage>& messages, std::size_t line);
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

    /// One for each `Priority`. A session joins the first, and passes through them all. No line moves while an earlier
    /// one has anybody in it.
    std::array<Line, priorities> m_lines;
    /// How many messages of each line the workers are sealing.
    std::array<std::size_t, priorities> m_sealing{};
    QTimer m_pumpTimer;
    QTimer m_expiryTimer;
};

} // namespace muster::site
