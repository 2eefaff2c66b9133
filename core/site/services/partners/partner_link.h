#pragma once

#include "client/protected_body.h"
#include "documents/xcap/gmop.h"
#include "site/rules/keys/relaying.h"
#include "site/services/partners/partner_keys.h"
#include "site/services/partners/partner_link.h"
#include "transport/http_client.h"

#include <QDeadlineTimer>

#include <deque>

namespace muster::site {

/// All that this site sends to one partner, one request at a time.
///
/// Like delivery to radios it queues no messages, but works out what is owed when its turn comes. So what a partner
/// misses while it is down arrives when it is back, also after a restart here. Only operators' questions wait in line.
///
/// A copy of the site that the partner is not known to deal with only asks to be greeted.
class PartnerLink : public QObject {
public:
    /// Gets why the partner has refused or has not answered; empty if it has agreed.
    using Verdict = std::function<void(const Reason& refusal)>;

    PartnerLink(Ledger& ledger, PartnerSealing& sealing, transport::Network& network, transport::Executor executor,
                const Partner& partner);

    /// Of the partnership that it was made for.
    const QString& fingerprint() const { return m_fingerprint; }

    /// Whether that group may join. The partner changes nothing.
    void check(const GroupId& group, const documents::RegroupMark& mark, Verdict done);
    /// Asks which groups the partner shares now.
    void greet(Verdict done);
    void greetSoon();
    /// A roll has sent that many radios away. Until they are back, or have had `timeToReconnect`, the partner is asked
    /// for a new key only if the old one is to be revoked.
    void waitForRadios(std::size_t count);
    /// After a change that may have left something owed.
    void review();
    /// Gives each question that waits its answer. Call it before the link goes, if the site stays.
    void abandon(const Reason& why);

private:
    using Take = std::function<void(const Partner&, const transport::HttpResponse&)>;
    struct Question {
        std::function<void()> ask;
        Verdict done;
    };

    const Partner& partner() const { return *m_ledger.state().partner(m_domain); }
    /// Runs `work` under the write lock. Does nothing if the lock cannot be had, or if another node's change ends this
    /// link.
    void underWriteLock(const std::function<void()>& work);
    void sendNext();
    void sendWhatIsOwed();
    bool isWaitingForRadios();
    bool isKnownHere();
    void askToBeGreeted();
    void sendGreeting();
    documents::SharedGroups accountIn(const transport::HttpResponse& response, const Bytes& probe) const;
    void takeAccount(const documents::SharedGroups& account, bool leads);
    /// Neither site's keys have changed since the request that is under way was made.
    bool areKeysAsSent() const;
    void checkAgain(const Relay& relay);
    void sendKeys(const Relay& relay);
    void sendNote(const documents::PartnerNote& note, Take take);
    void sendGmop(const GroupId& group, const documents::GmopRequest& request, Take take);
    /// `take` gets a success, or the refusal of this one request. Anything else puts the link down.
    void send(const std::string& method, const std::string& target, client::BodyParts parts, Take take);
    void receive(const Outcome<transport::HttpResponse>& response, const Take& take);
    void finish(const Reason& trouble);

    Ledger& m_ledger;
    PartnerSealing& m_sealing;
    QString m_domain;
    QString m_fingerprint;
    transport::Network& m_network;
    transport::Executor m_executor;
    /// The partner's card, as the client was made from it.
    QString m_card;
    std::optional<transport::HttpClient> m_http;
    client::Stamper m_stamper;
    QTimer m_greetingTimer;
    QTimer m_nextTimer;

    bool m_isBusy = false;
    bool m_owesGreeting = true;
    /// A greeting has been answered, and nothing has failed since. Only then is it known which groups have left there,
    /// so only then may a key go.
    bool m_isInStep = false;
    /// By regroup and group, for those whose keys were refused: when to try again.
    std::map<std::pair<GroupId, GroupId>, Instant> m_notBefore;
    /// That in which they were refused.
    Dialect m_refusedDialect = Dialect::Standard;
    std::deque<Question> m_questions;
    /// Of the question that is on its way.
    Verdict m_verdict;
    /// As they were at the last greeting.
    std::optional<std::vector<documents::SharedGroups::Group>> m_shared;
    std::optional<KeysEdition> m_keysEdition;
    std::size_t m_radiosAwaited = 0;
    QDeadlineTimer m_patienceForRadios;
    /// These three start afresh with each greeting, so nothing that is refused is tried more often than that.
    Differences m_differences;
    std::vector<documents::NewKeyRequest> m_wished;
    quint32 m_offeredSpk = 0;
};

/// Keeps one link for each partner in the ledger.
class PartnerLinks : public QObject {
public:
    PartnerLinks(Ledger& ledger, PartnerSealing& sealing, transport::Network& network, transport::Executor executor);

    /// There must be such a partner.
    PartnerLink& to(const QString& domain);

private:
    void noteEdits(const std::vector<Edit>& edits);
    void noteRoll(const std::vector<Edit>& edits);
    void dropLinksOutOfDate();

    Ledger& m_ledger;
    int m_reading = m_ledger.replication().reading();
    PartnerSealing& m_sealing;
    transport::Network& m_network;
    transport::Executor m_executor;
    std::map<QString, std::unique_ptr<PartnerLink>> m_links;
};

} // namespace muster::site
