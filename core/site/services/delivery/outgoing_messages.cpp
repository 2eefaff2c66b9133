#include "site/services/delivery/outgoing_messages.h"

#include "model/membership.h"

namespace muster::site {
namespace {

void settleNotice(RadioSession& session, const OutgoingMessage& outgoing, DeliveryResult reply)
{
    if (reply == DeliveryResult::None || (reply == DeliveryResult::Accepted && outgoing.owed.give.isEmpty())) {
        session.notices.erase(outgoing.subject.group());
    } else {
        session.notices[outgoing.subject.group()] = {.told = outgoing.owed,
                                                     .refused = reply == DeliveryResult::Refused};
    }
}

std::vector<OutgoingMessage> takeNotices(const Ledger& ledger, RadioSession& session,
                                         const QSet<GroupId>* only = nullptr)
{
    if (!session.isAuthorised()) {
        return {};
    }
    const SiteState& state = ledger.state();
    const Radio& radio = *state.radio(session.radio);
    std::vector<OutgoingMessage> messages;
    for (const Regroup* regroup : regroupsConcerning(state, radio)) {
        const Owed owed =
            only == nullptr || only->contains(regroup->id) ? owedInRegroup(state, radio, *regroup) : Owed();
        if (owed.isEmpty() || (!owed.give.isEmpty() && !session.bindings.contains(regroup->service))) {
            continue;
        }
        if (RegroupNotice& notice = session.notices[regroup->id];
            !notice.busy && (notice.told != owed || mustBeSentAgain(state, radio.number, owed))) {
            notice = {.told = owed, .busy = true};
            messages.push_back({OutgoingMessage::Kind::Notice, session.id, session.radio, regroup->id, owed});
        }
    }
    return messages;
}

std::vector<OutgoingMessage> takeChecks(const Ledger& ledger, RadioSession& session)
{
    if (!session.isAuthorised()) {
        return {};
    }
    const SiteState& state = ledger.state();
    const Radio& radio = *state.radio(session.radio);
    std::vector<OutgoingMessage> messages;
    for (const KeyNumber number : state.keysSentTo(radio.number)) {
        if (const Key& key = *state.key(number); owesCheck(state, radio, key) && !session.checking.contains(number)) {
            constexpr std::size_t challengeSize = 16;
            session.checking.insert(number);
            messages.push_back({.kind = OutgoingMessage::Kind::Check,
                                .session = session.id,
                                .radio = session.radio,
                                .subject = key.owner,
                                .challenge = OutgoingMessage::Challenge{number, key.checkRound,
                                                                        ledger.random().bytes(challengeSize)}});
        }
    }
    return messages;
}

// A standard handset gets a temporary group's keys through a constituent.
QSet<GroupId> groupsCarrying(const Regroup& regroup)
{
    QSet<GroupId> groups{regroup.id, regroup.keyGroup()};
    if (regroup.isTemporaryGroup()) {
        groups.unite({regroup.groups.begin(), regroup.groups.end()});
    }
    return groups;
}

QSet<GroupId> groupsForEmergencies(const SiteState& state, const UserId& user)
{
    QSet<GroupId> groups;
    for (const auto& [id, emergency] : state.emergencies()) {
        if (isMemberOfEither(state, id, user)) {
            groups.insert(id);
            if (const Regroup* regroup = state.group(id) != nullptr ? state.regroupHolding(id) : state.regroup(id)) {
                groups.unite(groupsCarrying(*regroup));
            }
        }
    }
    return groups;
}

QSet<GroupId> groupsForRegroups(const SiteState& state, const UserId& user)
{
    QSet<GroupId> groups;
    for (const Regroup* regroup : regroupsOf(state, user)) {
        groups.unite(groupsCarrying(*regroup));
    }
    return groups;
}

QSet<GroupId> groupsJustRevoked(const SiteState& state, const UserId& user)
{
    QSet<GroupId> groups;
    for (const GroupId& id : state.groupsOf(user)) {
        for (const Key* key : state.keysOf(id)) {
            if (key->state != KeyState::Revoked) {
                continue;
            }
            if (const Key* active = state.activeKey(id); active == nullptr || key->ended >= active->created) {
                groups.insert(id);
            }
        }
    }
    return groups;
}

bool lacksOnlyScheduledKey(const SiteState& state, const Radio& radio, const GroupId& group)
{
    const Key* scheduled = state.scheduledKey(group);
    if (scheduled == nullptr || state.holding(scheduled->number, radio.number) != nullptr) {
        return false;
    }
    const auto isTakenOrCanWait = [&](KeyNumber number) {
        const Key& key = *state.key(number);
        const Holding* holding = holdingInForce(state, key, radio.number);
        return key.state == KeyState::Scheduled || (holding != nullptr && holding->state >= HoldingState::Acknowledged);
    };
    const Owed owed = owedInGroup(state, radio, group);
    return !owed.give.isEmpty() && owed.withdraw.isEmpty() && std::ranges::all_of(owed.give, isTakenOrCanWait);
}

// The first NOTIFY of a subscription is never ahead of need, since the radio waits for it.
bool isAheadOfNeed(const SiteState& state, const RadioSession& session, const Subscription& subscription,
                   const SubscriptionEntry& entry)
{
    return session.isAuthorised() && entry.isKeys() && entry.told && !subscription.owesWholeState &&
           lacksOnlyScheduledKey(state, *state.radio(session.radio), entry.path.group);
}

QSet<GroupId> groupsAheadOfNeed(const SiteState& state, const RadioSession& session)
{
    QSet<GroupId> groups;
    for (const auto& [dialogId, subscription] : session.subscriptions) {
        for (const SubscriptionEntry& entry : subscription.entries) {
            if (isAheadOfNeed(state, session, subscription, entry)) {
                groups.insert(entry.path.group);
            }
        }
    }
    return groups;
}

std::vector<OutgoingMessage> takeNotificationsNeededNow(const Ledger& ledger, RadioSession& session)
{
    const QSet<GroupId> ahead = groupsAheadOfNeed(ledger.state(), session);
    if (ahead.isEmpty()) {
        return takeNotifications(ledger, session);
    }
    QSet<GroupId> others;
    for (const auto& [dialogId, subscription] : session.subscriptions) {
        for (const SubscriptionEntry& entry : subscription.entries) {
            others.insert(entry.path.group);
        }
    }
    return takeNotifications(ledger, session, &others.subtract(ahead));
}

} // namespace

QSet<const Regroup*> regroupsConcerning(const SiteState& state, const Radio& radio)
{
    QList<const Regroup*> joined = regroupsOf(state, radio.user);
    joined.removeIf(std::mem_fn(&Regroup::isTemporaryGroup));
    QSet<const Regroup*> regroups(joined.begin(), joined.end());
    for (const KeyNumber number : state.keysSentTo(radio.number)) {
        if (const Key& key = *state.key(number); key.restsOnGmk()) {
            regroups.insert(state.regroup(key.owner.group()));
        }
    }
    return regroups;
}

std::vector<OutgoingMessage> takeMessages(const Ledger& ledger, RadioSession& session, Priority priority)
{
    std::vector<OutgoingMessage> messages;
    QSet<GroupId> groups;
    switch (priority) {
    case Priority::Emergency:
        groups = groupsForEmergencies(ledger.state(), session.user);
        if (!groups.isEmpty()) {
            messages = takeNotices(ledger, session, &groups);
        }
        break;
    case Priority::Regroup:
        groups = groupsForRegroups(ledger.state(), session.user);
        messages = takeNotices(ledger, session);
        std::ranges::move(takeChecks(ledger, session), std::back_inserter(messages));
        break;
    case Priority::Replacement: groups = groupsJustRevoked(ledger.state(), session.user); break;
    case Priority::Usual: return takeNotificationsNeededNow(ledger, session);
    case Priority::Signalling: return takeDownloads(ledger, session);
    case Priority::Ahead: groups = groupsAheadOfNeed(ledger.state(), session); break;
    }
    if (!groups.isEmpty()) {
        std::ranges::move(takeNotifications(ledger, session, &groups), std::back_inserter(messages));
    }
    return messages;
}

void settle(const SiteState& state, RadioSession& session, const OutgoingMessage& outgoing, DeliveryResult reply)
{
    if (outgoing.kind == OutgoingMessage::Kind::Check) {
        session.checking.remove(outgoing.challenge.key);
        return;
    }
    if (outgoing.kind == OutgoingMessage::Kind::Download) {
        settleDownload(session, outgoing, reply);
        return;
    }
    if (outgoing.kind == OutgoingMessage::Kind::Notice) {
        settleNotice(session, outgoing, reply);
        return;
    }
    settleNotification(session, outgoing, reply);
    // A radio that had lost its GMK refused the seeds that rest on it. Now it can use them.
    if (reply == DeliveryResult::Accepted) {
        std::erase_if(session.notices, [&](const auto& notice) {
            const Regroup* regroup = state.regroup(notice.first);
            return notice.second.refused && regroup != nullptr &&
                   std::ranges::any_of(outgoing.keysOfElements,
                                       [&](const auto& element) { return element.first == regroup->preconfigured(); });
        });
    }
}

} // namespace muster::site
