#include "site/services/delivery/outgoing_messages.h"

#include "model/membership.h"
#include "site/services/delivery/key_downloads.h"
#include "site/services/https/xcap_documents.h"

namespace muster::site {
namespace {

bool isProfile(const Watched& entry)
{
    return entry.path.kind == documents::XcapPath::Kind::UserProfile;
}

class NextNotification {
public:
    NextNotification(const Ledger& ledger, const Session& session, Subscription& subscription)
        : m_ledger(ledger),
          m_state(ledger.state()),
          m_radio(*m_state.radio(session.radio)),
          m_user(*m_state.user(m_radio.user)),
          m_subscription(subscription),
          m_hasExpired(ledger.now() >= subscription.expires),
          m_errand{.kind = Errand::Kind::Documents, .connection = session.connection, .radio = session.radio}
    {
    }

    std::optional<Errand> take()
    {
        dropWhatIsNoLongerAllowed();
        addChangedDocuments();
        if (isEmpty()) {
            addKeysOfOneGroup();
        }
        if (m_subscription.entries.empty()) {
            m_errand.ending = "rejected";
        } else if (isEmpty()) {
            if (!m_hasExpired) {
                return std::nullopt;
            }
            m_errand.ending = "timeout";
        }
        return std::move(m_errand);
    }

private:
    bool isEmpty() const { return m_errand.diff.documents.empty() && m_errand.diff.elements.empty(); }

    void dropWhatIsNoLongerAllowed()
    {
        std::erase_if(m_subscription.entries, [this](const Watched& entry) {
            if (mayRead(m_state, m_user, entry.path)) {
                return false;
            }
            if (entry.isKeys()) {
                m_errand.diff.elements.push_back({.selector = entry.selector, .exists = false});
            } else if (!entry.entityTag.empty()) {
                m_errand.diff.documents.push_back({.selector = entry.selector, .previousEtag = entry.entityTag});
            }
            return true;
        });
    }

    void addChangedDocuments()
    {
        for (Watched& entry : m_subscription.entries) {
            if (entry.isKeys() || entry.told) {
                continue;
            }
            const std::string tag = entityTagOf(m_ledger, m_user, entry.path);
            m_errand.diff.documents.push_back({entry.selector, entry.entityTag == tag ? "" : entry.entityTag, tag});
            entry.entityTag = tag;
            entry.told.emplace();
            if (isProfile(entry)) {
                m_errand.owed = owedByProfile(m_state, m_radio);
            }
        }
    }

    void addKeysOfOneGroup()
    {
        for (Watched& entry : m_subscription.entries) {
            if (!entry.isKeys()) {
                continue;
            }
            if (const Owed owed = owedInGroup(m_state, m_radio, entry.path.group);
                entry.told != owed || mustBeSentAgain(m_state, m_radio.number, owed)) {
                entry.told = owed;
                m_errand.kind = Errand::Kind::Keys;
                m_errand.subject = entry.path.group;
                m_errand.owed = owed;
                m_errand.diff.elements.push_back({.selector = entry.selector});
                return;
            }
        }
    }

    const Ledger& m_ledger;
    const SiteState& m_state;
    const Radio& m_radio;
    const User& m_user;
    Subscription& m_subscription;
    bool m_hasExpired;
    Errand m_errand;
};

void settleNotice(Session& session, const Errand& errand, Reply reply)
{
    if (reply == Reply::None || (reply == Reply::Accepted && errand.owed.give.isEmpty())) {
        session.notices.erase(errand.subject);
    } else {
        session.notices[errand.subject] = {.told = errand.owed, .refused = reply == Reply::Refused};
    }
}

void settleNotification(Session& session, const Errand& errand, Reply reply)
{
    const auto found = session.subscriptions.find(errand.dialogId);
    if (found == session.subscriptions.end()) {
        return;
    }
    if (!errand.ending.empty()) {
        session.subscriptions.erase(found);
        return;
    }
    found->second.busy = false;
    for (Watched& entry : found->second.entries) {
        const bool wasInIt =
            errand.kind == Errand::Kind::Keys ? entry.isKeys() && entry.path.group == errand.subject : !entry.isKeys();
        if (wasInIt && reply == Reply::None) {
            entry.told.reset();
        } else if (wasInIt && reply == Reply::Accepted && entry.told) {
            entry.told->withdraw.clear();
        }
    }
}

} // namespace

std::vector<Errand> takeNotifications(const Ledger& ledger, Session& session)
{
    std::vector<Errand> errands;
    for (auto& [dialogId, subscription] : session.subscriptions) {
        if (subscription.busy) {
            continue;
        }
        if (std::optional<Errand> errand = NextNotification(ledger, session, subscription).take()) {
            subscription.busy = true;
            errand->dialogId = dialogId;
            errands.push_back(std::move(*errand));
        }
    }
    return errands;
}

QSet<const Regroup*> regroupsConcerning(const SiteState& state, const Radio& radio)
{
    QList<const Regroup*> joined = regroupsOf(state, radio.user);
    joined.removeIf(std::mem_fn(&Regroup::isTemporaryGroup));
    QSet<const Regroup*> regroups(joined.begin(), joined.end());
    for (const KeyNumber number : state.keysSentTo(radio.number)) {
        if (const Key& key = *state.key(number); key.restsOnGmk()) {
            regroups.insert(state.regroup(key.owner));
        }
    }
    return regroups;
}

std::vector<Errand> takeNotices(const Ledger& ledger, Session& session)
{
    const SiteState& state = ledger.state();
    const Radio& radio = *state.radio(session.radio);
    std::vector<Errand> errands;
    for (const Regroup* regroup : regroupsConcerning(state, radio)) {
        const Owed owed = owedInRegroup(state, radio, *regroup);
        if (owed.isEmpty() || (!owed.give.isEmpty() && !session.bindings.contains(regroup->service))) {
            continue;
        }
        if (Notice& notice = session.notices[regroup->id];
            !notice.busy && (notice.told != owed || mustBeSentAgain(state, radio.number, owed))) {
            notice = {.told = owed, .busy = true};
            errands.push_back({Errand::Kind::Notice, session.connection, session.radio, regroup->id, owed});
        }
    }
    for (const KeyNumber number : state.keysSentTo(radio.number)) {
        if (const Key& key = *state.key(number); owesCheck(state, radio, key) && !session.checking.contains(number)) {
            constexpr std::size_t challengeSize = 16;
            session.checking.insert(number);
            errands.push_back({.kind = Errand::Kind::Check,
                               .connection = session.connection,
                               .radio = session.radio,
                               .subject = key.owner,
                               .challenge = {number, key.checkRound, ledger.random().bytes(challengeSize)}});
        }
    }
    return errands;
}

void forgetDocumentsTold(const Ledger& ledger, Session& session)
{
    const SiteState& state = ledger.state();
    const User& user = *state.user(state.radio(session.radio)->user);
    for (auto& [dialogId, subscription] : session.subscriptions) {
        for (Watched& entry : subscription.entries) {
            if (isProfile(entry) || (!entry.isKeys() && mayRead(state, user, entry.path) &&
                                     entityTagOf(ledger, user, entry.path) != entry.entityTag)) {
                entry.told.reset();
            }
        }
    }
}

void settle(const SiteState& state, Session& session, const Errand& errand, Reply reply)
{
    if (errand.kind == Errand::Kind::Check) {
        session.checking.remove(errand.challenge.key);
        return;
    }
    if (errand.kind == Errand::Kind::Download) {
        settleDownload(session, errand, reply);
        return;
    }
    if (errand.kind == Errand::Kind::Notice) {
        settleNotice(session, errand, reply);
        return;
    }
    settleNotification(session, errand, reply);
    // A radio that had lost its GMK refused the seeds that rest on it. Now it can use them.
    if (errand.kind == Errand::Kind::Keys && reply == Reply::Accepted) {
        std::erase_if(session.notices, [&](const auto& notice) {
            const Regroup* regroup = state.regroup(notice.first);
            return notice.second.refused && regroup != nullptr && regroup->preconfigured == errand.subject;
        });
    }
}

} // namespace muster::site
