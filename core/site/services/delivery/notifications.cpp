#include "documents/common/dialects.h"
#include "model/membership.h"
#include "site/rules/keys/envelopes.h"
#include "site/services/delivery/outgoing_messages.h"
#include "site/services/https/xcap_documents.h"

namespace muster::site {
namespace {

/// About 140 KB, which a SIP core with ordinary buffers passes on. The rest follows group by group.
constexpr qsizetype mostKeysInNotification = 100;

bool isProfile(const SubscriptionEntry& entry)
{
    return entry.path.kind == documents::XcapPath::Kind::UserProfile;
}

bool isPutOff(const SubscriptionEntry& entry, const QSet<GroupId>* only)
{
    return only != nullptr && !only->contains(entry.path.group);
}

// A subscription with no keys is never put off: it costs no sealing, and a radio learns of its groups from it.
bool isPutOff(const Subscription& subscription, const QSet<GroupId>* only)
{
    return std::ranges::any_of(subscription.entries, &SubscriptionEntry::isKeys) &&
           std::ranges::all_of(subscription.entries, [only](const SubscriptionEntry& entry) {
               return !entry.isKeys() || isPutOff(entry, only);
           });
}

/// The next NOTIFY of an xcap-diff subscription. The first, and the one after a refresh, has every document and every
/// group's keys. A later one has either documents or one group's keys, so that a refusal says which.
class NextNotification {
public:
    NextNotification(const Ledger& ledger, const RadioSession& session, Subscription& subscription,
                     const QSet<GroupId>* only)
        : m_ledger(ledger),
          m_state(ledger.state()),
          m_radio(m_state.radio(session.radio)),
          m_user(*m_state.user(session.user)),
          m_subscription(subscription),
          m_only(only),
          m_isWhole(std::exchange(subscription.owesWholeState, false)),
          m_outgoing{.kind = OutgoingMessage::Kind::Changes, .session = session.id, .radio = session.radio}
    {
    }

    std::optional<OutgoingMessage> take()
    {
        reportWhatIsNoLongerAllowed();
        addChangedDocuments();
        const bool hasMoreKeys = m_radio != nullptr && addKeys();
        if (std::ranges::none_of(m_subscription.entries,
                                 [this](const SubscriptionEntry& entry) { return isAllowed(entry); })) {
            m_outgoing.ending = "rejected";
        } else if (m_ledger.now() >= m_subscription.expires && !hasMoreKeys && (m_isWhole || isEmpty())) {
            m_outgoing.ending = "timeout";
        } else if (isEmpty() && !m_isWhole) {
            return std::nullopt;
        }
        return std::move(m_outgoing);
    }

private:
    bool isEmpty() const { return m_outgoing.diff.documents.empty() && m_outgoing.diff.elements.empty(); }
    bool isAllowed(const SubscriptionEntry& entry) const { return mayRead(m_state, m_user, entry.path); }

    // A document of the CMS stays on the list, since it may come to exist again.
    void reportWhatIsNoLongerAllowed()
    {
        for (SubscriptionEntry& entry : m_subscription.entries) {
            if (isAllowed(entry)) {
                continue;
            }
            if (entry.isKeys()) {
                m_outgoing.diff.elements.push_back({.selector = entry.selector, .exists = false});
                m_outgoing.keysOfElements.emplace_back();
            } else if (!entry.entityTag.empty()) {
                m_outgoing.diff.documents.push_back({entry.selector, std::exchange(entry.entityTag, {})});
            }
            entry.told.reset();
        }
        std::erase_if(m_subscription.entries,
                      [this](const SubscriptionEntry& entry) { return !entry.path.isAtCms() && !isAllowed(entry); });
    }

    void addChangedDocuments()
    {
        for (SubscriptionEntry& entry : m_subscription.entries) {
            if (entry.isKeys() || entry.told || !isAllowed(entry)) {
                continue;
            }
            const std::string tag = entityTagOf(m_ledger, m_user, entry.path);
            m_outgoing.diff.documents.push_back({entry.selector, entry.entityTag == tag ? "" : entry.entityTag, tag});
            entry.entityTag = tag;
            entry.told.emplace();
            if (isProfile(entry) && m_radio != nullptr) {
                m_outgoing.owed = owedByProfile(m_state, *m_radio);
            }
        }
    }

    std::vector<SubscriptionEntry*> keyEntriesInOrder()
    {
        std::vector<SubscriptionEntry*> entries;
        for (SubscriptionEntry& entry : m_subscription.entries) {
            if (entry.isKeys()) {
                entries.push_back(&entry);
            }
        }
        std::ranges::stable_partition(entries,
                                      [this](const SubscriptionEntry* entry) { return !isPutOff(*entry, m_only); });
        return entries;
    }

    /// Says whether any may be left for a later NOTIFY.
    bool addKeys()
    {
        const bool takesSeveral = m_radio->confirms || documents::rulesOf(m_user.dialect).takesSeveralGktps;
        bool hasRoom = m_isWhole || isEmpty();
        for (SubscriptionEntry* next : keyEntriesInOrder()) {
            SubscriptionEntry& entry = *next;
            if (!m_isWhole && isPutOff(entry, m_only)) {
                return true;
            }
            plan(entry, takesSeveral);
            if (entry.unsent.isEmpty()) {
                continue;
            }
            if (!hasRoom) {
                return true;
            }
            addElement(entry, entry.unsent.takeFirst());
            if (!entry.unsent.isEmpty()) {
                return true;
            }
            hasRoom = m_isWhole && takesSeveral &&
                      m_outgoing.owed.give.size() + m_outgoing.owed.withdraw.size() < mostKeysInNotification;
        }
        return false;
    }

    // A standard handset expects a temporary group's keys beside those of the constituent that it is in.
    void plan(SubscriptionEntry& entry, bool takesSeveral) const
    {
        const Regroup* holding = m_radio->confirms ? nullptr : m_state.regroupHolding(entry.path.group);
        const Owed own = owedInGroup(m_state, *m_radio, entry.path.group);
        const Owed regrouped =
            holding != nullptr && holding->isTemporaryGroup() ? owedInGroup(m_state, *m_radio, holding->id) : Owed();
        Owed all = own;
        all.give += regrouped.give;
        all.withdraw += regrouped.withdraw;
        all.editions += regrouped.editions;
        if (entry.told == all && !(entry.unsent.isEmpty() && mustBeSentAgain(m_state, m_radio->number, all))) {
            return;
        }
        entry.told = all;
        entry.unsent =
            keysInSendingOrder(m_state, own, m_user.dialect) + keysInSendingOrder(m_state, regrouped, m_user.dialect);
        if (takesSeveral && entry.unsent.size() == 2) {
            entry.unsent = {entry.unsent.first() + entry.unsent.last()};
        } else if (entry.unsent.isEmpty()) {
            entry.unsent.emplace_back();
        }
    }

    void addElement(const SubscriptionEntry& entry, const QList<KeyNumber>& keys)
    {
        m_outgoing.diff.elements.push_back({.selector = entry.selector});
        m_outgoing.keysOfElements.emplace_back(entry.path.group, keys);
        for (const KeyNumber key : keys) {
            if (QList<KeyNumber>& owed =
                    entry.told->give.contains(key) ? m_outgoing.owed.give : m_outgoing.owed.withdraw;
                !owed.contains(key)) {
                owed.append(key);
            }
        }
    }

    const Ledger& m_ledger;
    const SiteState& m_state;
    const Radio* m_radio;
    const User& m_user;
    Subscription& m_subscription;
    const QSet<GroupId>* m_only;
    bool m_isWhole;
    OutgoingMessage m_outgoing;
};

documents::AffiliationBody::Client affiliatedClient(const Radio& radio, QList<GroupId> groups)
{
    std::ranges::sort(groups, std::less{});
    return {radio.clientId.toStdString(), {groups.begin(), groups.end()}};
}

documents::AffiliationBody affiliationsOfUser(const SiteState& state, const RadioSession& session, Service service)
{
    const auto bound = session.bindings.find(service);
    documents::AffiliationBody body{.service = service,
                                    .user = state.user(session.user)->idFor(service),
                                    .publicationId = bound != session.bindings.end() ? bound->second.affiliationId : "",
                                    .isOutcome = true};
    body.clients.push_back(
        affiliatedClient(*state.radio(session.radio), affiliationsOf(state, session, service).values()));
    for (const RadioNumber other : state.radiosOf(session.user)) {
        if (const RadioConnection* connected = state.radioConnection(other);
            connected != nullptr && other != session.radio) {
            QList<GroupId> groups = connected->affiliations.values();
            groups.removeIf([&](const GroupId& id) {
                const std::optional<Group> group = groupWithKeys(state, id);
                return !group || !group->services.contains(service);
            });
            body.clients.push_back(affiliatedClient(*state.radio(other), groups));
        }
    }
    return body;
}

std::optional<OutgoingMessage> nextOfAffiliations(const Ledger& ledger, const RadioSession& session,
                                                  Subscription& subscription)
{
    documents::AffiliationBody& told = *subscription.affiliations;
    documents::AffiliationBody body = affiliationsOfUser(ledger.state(), session, told.service);
    const bool hasExpired = ledger.now() >= subscription.expires;
    if (!std::exchange(subscription.owesWholeState, false) && body == told && !hasExpired) {
        return std::nullopt;
    }
    if (std::exchange(told, body).publicationId == body.publicationId) {
        body.publicationId.clear();
    }
    return OutgoingMessage{.kind = OutgoingMessage::Kind::Affiliations,
                           .session = session.id,
                           .radio = session.radio,
                           .affiliations = std::move(body),
                           .ending = hasExpired ? "timeout" : ""};
}

bool isInNotification(const OutgoingMessage& outgoing, const SubscriptionEntry& entry)
{
    return std::ranges::count(outgoing.diff.documents, entry.selector, &documents::XcapDiff::Document::selector) > 0 ||
           std::ranges::count(outgoing.diff.elements, entry.selector, &documents::XcapDiff::Element::selector) > 0;
}

} // namespace

std::vector<OutgoingMessage> takeNotifications(const Ledger& ledger, RadioSession& session, const QSet<GroupId>* only)
{
    std::vector<OutgoingMessage> messages;
    for (auto& [dialogId, subscription] : session.subscriptions) {
        if (subscription.busy || isPutOff(subscription, only)) {
            continue;
        }
        if (std::optional<OutgoingMessage> outgoing =
                subscription.affiliations ? nextOfAffiliations(ledger, session, subscription)
                                          : NextNotification(ledger, session, subscription, only).take()) {
            subscription.busy = true;
            outgoing->dialogId = dialogId;
            messages.push_back(std::move(*outgoing));
        }
    }
    return messages;
}

void settleNotification(RadioSession& session, const OutgoingMessage& outgoing, DeliveryResult reply)
{
    const auto found = session.subscriptions.find(outgoing.dialogId);
    if (found == session.subscriptions.end()) {
        return;
    }
    if (!outgoing.ending.empty()) {
        session.subscriptions.erase(found);
        return;
    }
    Subscription& subscription = found->second;
    subscription.busy = false;
    subscription.owesWholeState =
        subscription.owesWholeState || (outgoing.affiliations && reply == DeliveryResult::None);
    for (SubscriptionEntry& entry : subscription.entries) {
        if (!entry.told || !isInNotification(outgoing, entry)) {
            continue;
        }
        if (reply == DeliveryResult::None) {
            entry.told.reset();
        } else if (reply == DeliveryResult::Accepted) {
            entry.told->withdraw.removeIf([&](KeyNumber key) { return outgoing.owed.withdraw.contains(key); });
        }
    }
}

void forgetDocumentsTold(const Ledger& ledger, RadioSession& session)
{
    const SiteState& state = ledger.state();
    const User& user = *state.user(session.user);
    for (auto& [dialogId, subscription] : session.subscriptions) {
        for (SubscriptionEntry& entry : subscription.entries) {
            if (isProfile(entry) || (!entry.isKeys() && mayRead(state, user, entry.path) &&
                                     entityTagOf(ledger, user, entry.path) != entry.entityTag)) {
                entry.told.reset();
            }
        }
    }
}

} // namespace muster::site
