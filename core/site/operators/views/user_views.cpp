#include "site/operators/views/user_views.h"

#include "model/membership.h"
#include "model/name_order.h"
#include "model/owed.h"
#include "model/radio_use.h"
#include "site/ledger/lookup.h"
#include "site/rules/groups/group_views.h"

namespace muster::site {
namespace {

/// Where users stand, working out each group's members only once.
class MemberKeyStates {
public:
    explicit MemberKeyStates(const Ledger& ledger) : m_ledger(ledger) {}

    QList<api::UserKey> of(const UserId& user)
    {
        QList<api::UserKey> keys;
        for (const Regroup* regroup : regroupsOf(m_ledger.state(), user)) {
            keys.append(of(user, regroup->id));
        }
        for (const GroupId& group : groupsByName(m_ledger.state(), user)) {
            keys.append(of(user, group));
        }
        return keys;
    }

private:
    api::UserKey of(const UserId& user, const GroupId& group)
    {
        const SiteState& state = m_ledger.state();
        const MemberKeyState keyState =
            m_groups.try_emplace(group, state, m_ledger.presence(), group).first->second.of(user);
        const Key* key = state.activeKey(group);
        return {groupRef(state, group),
                state.regroup(group) != nullptr,
                key != nullptr ? keyIdText(key->id) : QString(),
                keyState.state,
                inEnglish(keyState.reason),
                keyState.reason,
                keyState.since,
                isReceiveOnlyInEither(state, group, user),
                isAffiliated(state, user, group)};
    }

    const Ledger& m_ledger;
    std::map<GroupId, GroupKeyStatus> m_groups;
};

QList<api::SentKey> sentKeysOf(const SiteState& state, const UserId& user)
{
    QList<api::SentKey> sent;
    for (const RadioNumber radio : state.radiosOf(user)) {
        for (const KeyNumber number : state.keysSentTo(radio)) {
            const Key& key = *state.key(number);
            if (key.kind == KeyKind::Csk) {
                continue;
            }
            const Holding& holding = *state.holding(number, radio);
            sent.append({groupRef(state, key.owner), keyIdText(key.id), key.state, static_cast<int>(radio.value),
                         isOutdated(state, holding) ? HoldingState::Pending : holding.state, inEnglish(holding.reason),
                         holding.reason, holding.firstSent, holding.since});
        }
    }
    std::ranges::sort(sent, [](const api::SentKey& a, const api::SentKey& b) {
        return std::tie(b.firstSent, a.keyId, a.radio) < std::tie(a.firstSent, b.keyId, b.radio);
    });
    return sent;
}

api::StartUpView startUpView(const User& user, const StartUp& startUp)
{
    api::StartUpView view{startUp.reached};
    if (startUp.refusedAt) {
        view.refusal = {*startUp.refusedAt, startUp.refusalTime, startUp.cause, startUp.remedy,
                        startUp.dialect != user.dialect ? startUp.dialect : std::nullopt};
    }
    return view;
}

api::StartUpView startUpView(const SiteState& state, const User& user, const Radio& radio)
{
    const StartUp* stored = state.startUp(user.id, radio.clientId);
    api::StartUpView view = stored != nullptr ? startUpView(user, *stored) : api::StartUpView();
    if (const RadioConnection* connected = state.radioConnection(radio.number)) {
        view.reached = connected->groups.isEmpty()         ? StartUpStep::Authorisation
                       : connected->affiliations.isEmpty() ? StartUpStep::GroupKeys
                                                           : StartUpStep::Affiliation;
    } else if (radio.lastSeen) {
        view.reached = state.keysSentTo(radio.number).isEmpty() ? StartUpStep::Authorisation : StartUpStep::GroupKeys;
    }
    return view;
}

} // namespace

api::UserSummary userSummary(const Ledger& ledger, const User& user)
{
    const SiteState& state = ledger.state();
    api::UserSummary summary{.id = user.id,
                             .name = user.name,
                             .groups = namesOf(state, groupsByName(state, user.id)),
                             .mcvideoId = user.mcvideoId,
                             .mcdataId = user.mcdataId,
                             .mayRegroup = user.mayRegroup,
                             .lockedOut = user.lockedOut,
                             .dialect = user.dialect};
    for (const RadioNumber radio : state.radiosOf(user.id)) {
        summary.radiosEnrolled += isInUse(state, *state.radio(radio)) ? 1 : 0;
        summary.radiosOnline += ledger.presence().contains(radio) ? 1 : 0;
    }
    return summary;
}

QList<api::UserSummary> listUsers(const Ledger& ledger, const api::UserList& /*request*/)
{
    QList<api::UserSummary> users;
    for (const auto& [id, user] : ledger.state().users()) {
        users.append(userSummary(ledger, user));
    }
    std::ranges::sort(users, api::isListedBefore);
    return users;
}

api::UserDetails showUser(const Ledger& ledger, const api::UserShow& request)
{
    const SiteState& state = ledger.state();
    const User& user = findUser(ledger, request.user);
    api::UserDetails details{userSummary(ledger, user)};
    for (const RadioNumber number : state.radiosOf(user.id)) {
        if (const Radio& radio = *state.radio(number); !radio.isVoid) {
            details.radios.append({static_cast<int>(number.value), radio.clientId, radio.enrolled,
                                   ledger.presence().contains(number), radio.lastSeen, radio.credential,
                                   isInUse(state, radio), startUpView(state, user, radio)});
        }
    }
    if (const StartUp* unnamed = state.startUp(user.id, {})) {
        details.startUp = startUpView(user, *unnamed);
    }
    details.hasPassword = user.hasPassword;
    details.hasTransportKeys = user.hasTransportKeys;
    details.keys = MemberKeyStates(ledger).of(user.id);
    details.sent = sentKeysOf(state, user.id);
    return details;
}

QList<api::UserKeys> showUserStates(const Ledger& ledger, const api::UserStates& request)
{
    constexpr qsizetype mostUsers = 500;
    if (request.users.size() > mostUsers) {
        fail(ErrorCode::TooLarge, QString("States are given for at most %1 users at a time.").arg(mostUsers));
    }
    MemberKeyStates keyStates(ledger);
    QList<api::UserKeys> rows;
    for (const QString& id : request.users) {
        if (const User* user = ledger.state().user(UserId::stored(id))) {
            rows.append({user->id, keyStates.of(user->id)});
        }
    }
    return rows;
}

} // namespace muster::site
