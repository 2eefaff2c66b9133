#include "model/group_key_status.h"

#include "model/membership.h"
#include "model/owed.h"
#include "model/radio_use.h"

#include <algorithm>

namespace muster {
namespace {

Reason offline(ReasonCode consequence)
{
    return {ReasonCode::Offline, {}, {Reason{consequence}}};
}

std::optional<MemberKeyState> keyStateByExport(const SiteState& state, const Key* key, const UserId& user)
{
    const Export* made = key != nullptr ? state.exported(key->number, user) : nullptr;
    return made != nullptr ? std::optional(MemberKeyState{HoldingState::Sent, {ReasonCode::Exported}, made->time})
                           : std::nullopt;
}

const Regroup* regroupRestingOnGmk(const SiteState& state, const GroupId& id)
{
    const Regroup* regroup = state.regroup(id);
    return regroup != nullptr && !regroup->isTemporaryGroup() ? regroup : nullptr;
}

// The upstream server is given a seed only once, with the regroup request. An inherited key needs no message to it.
MemberKeyState keyStateUpstream(const Regroup& regroup, const Key& key)
{
    if (key.kind == KeyKind::Seed && key.ordinal > 1) {
        return {HoldingState::Pending, {ReasonCode::UpstreamHasEarlierSeed, {regroup.upstream()}}, key.created};
    }
    return {HoldingState::Relayed, {ReasonCode::UpstreamDelivers, {regroup.upstream()}}, key.created};
}

Reason whyOfflineRadioLacks(const SiteState& state, const Radio& radio, const Key& key)
{
    if (const Holding* earlier = state.holding(key.number, radio.number);
        earlier != nullptr && earlier->edition != key.edition && !key.restsOnGmk()) {
        const ReasonCode noted = earlier->reason.code;
        const bool mayHaveLostIt = noted == ReasonCode::NotAffiliated || noted == ReasonCode::SentOnReturn;
        return offline(mayHaveLostIt ? noted : ReasonCode::ScheduleChanged);
    }
    return offline(radio.lastSeen ? ReasonCode::SentOnReturn : ReasonCode::NeverConnected);
}

} // namespace

bool waitsForItsUser(const SiteState& state, const Radio& radio, const QSet<GroupId>& subscribed, const GroupId& id)
{
    if (subscribed.contains(id)) {
        return false;
    }
    // A handset may subscribe only to the groups that its user has selected, whatever its profile says. It gets a
    // temporary group's keys through any constituent.
    if (const Group* found = state.group(id)) {
        return found->affiliation == Affiliation::Explicit || !radio.isEnrolled();
    }
    const Regroup* temporary = state.regroup(id);
    return temporary != nullptr && !radio.isEnrolled() &&
           std::ranges::none_of(temporary->groups, [&](const GroupId& part) { return subscribed.contains(part); });
}

GroupKeyStatus::GroupKeyStatus(const SiteState& state, const Presence& presence, const KeyOwner& owner, KeyState about)
    : m_state(state),
      m_presence(presence),
      m_owner(owner),
      m_regroup(regroupRestingOnGmk(state, owner.group())),
      m_key(state.keyIn(about, owner)),
      m_floorKey(state.keyIn(about, owner, true)),
      m_members(membersOfEither(state, owner))
{
    if (const QList<const Key*> keys = state.keysOf(owner); !keys.isEmpty()) {
        m_newestKey = keys.last();
    }
}

MemberKeyState GroupKeyStatus::of(const UserId& member) const
{
    const Instant owedSince = m_key != nullptr         ? m_key->created
                              : m_newestKey != nullptr ? m_newestKey->ended.value_or(m_newestKey->created)
                                                       : Instant();
    if (const std::optional<Instant> lockedOut = m_state.user(member)->lockedOut) {
        return {HoldingState::Rejected, {ReasonCode::LockedOut}, *lockedOut};
    }
    if (m_regroup != nullptr && !m_state.isMember(m_regroup->preconfigured(), member)) {
        return {HoldingState::Rejected,
                {ReasonCode::NotInPreconfiguredGroup, {m_state.nameOf(m_regroup->preconfigured())}},
                owedSince};
    }
    std::optional<MemberKeyState> worst;
    for (const RadioNumber number : m_state.radiosOf(member)) {
        if (const Radio& radio = *m_state.radio(number); isInUse(m_state, radio)) {
            MemberKeyState keyState = of(radio);
            if (!worst || keyState.state < worst->state) {
                worst = std::move(keyState);
            }
        }
    }
    if (!worst && m_regroup != nullptr && m_key != nullptr && m_regroup->isUpstream()) {
        return keyStateUpstream(*m_regroup, *m_key);
    }
    if (!worst) {
        const bool hasSignedOff = std::ranges::any_of(
            m_state.radiosOf(member), [this](RadioNumber number) { return !m_state.radio(number)->isVoid; });
        const Reason why{hasSignedOff ? ReasonCode::SignedInNowhere : ReasonCode::NoRadioEnrolled};
        return keyStateByExport(m_state, m_key, member).value_or(MemberKeyState{HoldingState::Pending, why, owedSince});
    }
    if (worst->since == Instant()) {
        worst->since = owedSince;
    }
    return *worst;
}

MemberKeyState GroupKeyStatus::of(const Radio& radio) const
{
    // A radio's answers from before the backup say nothing of what it holds now.
    if (const std::optional<Instant>& backup = m_state.policy().restoredFrom) {
        return {HoldingState::Pending, {ReasonCode::SiteRestored}, *backup, radio.number};
    }
    MemberKeyState keyState = m_owner.isCsk()        ? withCsks(radio)
                              : m_key == nullptr     ? withoutKey(radio)
                              : m_regroup != nullptr ? inRegroup(radio)
                                                     : inGroup(radio);
    keyState.radio = radio.number;
    return keyState;
}

MemberKeyState GroupKeyStatus::withKey(const Radio& radio, const Key& key) const
{
    const Holding* holding = holdingInForce(m_state, key, radio.number);
    if (holding == nullptr) {
        const Reason why = hasYetToAffiliate(radio, key.owner) ? Reason{ReasonCode::NotAffiliated}
                           : m_presence.contains(radio.number) ? Reason{ReasonCode::AboutToBeSent}
                                                               : whyOfflineRadioLacks(m_state, radio, key);
        return keyStateByExport(m_state, &key, radio.user)
            .value_or(MemberKeyState{HoldingState::Pending, why, key.created});
    }
    Reason reason = holding->reason;
    if (holding->state == HoldingState::Sent) {
        reason = !m_presence.contains(radio.number) ? Reason{ReasonCode::LeftUnanswered}
                 : holding->tries > 1               ? Reason{ReasonCode::NoAnswerYet, {QString::number(holding->tries)}}
                                                    : Reason();
    } else if (holding->state == HoldingState::Acknowledged) {
        reason = {ReasonCode::MayAnswerEarly};
    } else if (holding->state == HoldingState::Rejected && key.kind == KeyKind::Musik) {
        return {holding->state, {ReasonCode::UnicastOnly, {}, {reason}}, holding->since, radio.number, true};
    }
    return {holding->state, reason, holding->since};
}

MemberKeyState GroupKeyStatus::inGroup(const Radio& radio) const
{
    MemberKeyState media = withKey(radio, *m_key);
    if (m_floorKey == nullptr || m_state.isReceiveOnly(m_owner.group(), radio.user)) {
        return media;
    }
    MemberKeyState floor = withKey(radio, *m_floorKey);
    return floor.state < media.state ? floor : media;
}

MemberKeyState GroupKeyStatus::withoutKey(const Radio& radio) const
{
    std::optional<MemberKeyState> answered;
    for (const Key* key : m_state.keysOf(m_owner)) {
        if (key->state != KeyState::Revoked) {
            continue;
        }
        const Holding* holding = m_state.holding(key->number, radio.number);
        if (holding != nullptr && holding->state == HoldingState::Unproven) {
            answered = {holding->state, {ReasonCode::RevocationUnproven}, holding->since};
        } else if (mayStillHold(m_state, radio, *key)) {
            return {HoldingState::Withdrawing, m_presence.contains(radio.number)
                                                   ? Reason{ReasonCode::MayHoldRevokedKey}
                                                   : offline(ReasonCode::MayHoldRevokedKey)};
        } else if (holding != nullptr && (!answered || answered->state == HoldingState::Withdrawn)) {
            answered = {HoldingState::Withdrawn, {ReasonCode::DroppedRevokedKey}, holding->since};
        }
    }
    if (answered) {
        return *answered;
    }
    return {HoldingState::Pending, m_regroup != nullptr
                                       ? Reason{ReasonCode::NoGmk, {m_state.nameOf(m_regroup->preconfigured())}}
                                       : Reason{ReasonCode::NoGroupKey}};
}

MemberKeyState GroupKeyStatus::inRegroup(const Radio& radio) const
{
    if (lacksSeeds(radio, *m_regroup)) {
        return {HoldingState::Rejected, {ReasonCode::SeedsUnsupported}, m_key->created};
    }
    const bool isUpstream = m_regroup->isUpstream();
    MemberKeyState own = isUpstream ? keyStateUpstream(*m_regroup, *m_key) : withKey(radio, *m_key);
    MemberKeyState base = withKey(radio, *m_state.key(m_key->base));
    const QString group = m_state.nameOf(m_regroup->preconfigured());
    if (base.state < own.state) {
        if (base.state == HoldingState::Rejected) {
            base.reason = {ReasonCode::GmkRejected, {group}, {base.reason}};
        } else if (base.reason.code == ReasonCode::NotAffiliated) {
            base.reason = {ReasonCode::NotAffiliatedTo, {group}};
        }
        return base;
    }
    if (!isUpstream && own.state == HoldingState::Pending && base.state < HoldingState::Acknowledged &&
        m_presence.contains(radio.number)) {
        own.reason = {hasYetToAffiliate(radio, m_regroup->preconfigured()) ? ReasonCode::NotAffiliatedTo
                                                                           : ReasonCode::GmkUnconfirmed,
                      {group}};
    }
    return own;
}

// A radio that uploads a CSK signs under it, which proves that it has it.
MemberKeyState GroupKeyStatus::withCsks(const Radio& radio) const
{
    const Instant since = radio.lastSeen.value_or(radio.enrolled);
    if (!m_presence.contains(radio.number)) {
        return {HoldingState::Pending, offline(ReasonCode::CskUploadedOnReturn), since};
    }
    std::optional<MemberKeyState> worst;
    for (const Service service : allServices) {
        if (const Key* key = m_state.activeKey(KeyOwner::cskOf(radio.number, service))) {
            MemberKeyState keyState = withKey(radio, *key);
            if (!worst || keyState.state < worst->state) {
                worst = std::move(keyState);
            }
        }
    }
    return worst.value_or(MemberKeyState{HoldingState::Confirmed, {ReasonCode::CskUploaded}, since});
}

bool GroupKeyStatus::isOnAir(const UserId& member) const
{
    return (m_regroup == nullptr || m_state.isMember(m_regroup->preconfigured(), member)) &&
           std::ranges::any_of(m_state.radiosOf(member), [this](RadioNumber number) {
               const Radio& radio = *m_state.radio(number);
               return !radio.isVoid && m_presence.contains(number) && of(radio).state >= HoldingState::Acknowledged;
           });
}

Tally GroupKeyStatus::tally() const
{
    Tally tally;
    for (const UserId& member : m_members) {
        ++tally[of(member).state];
    }
    return tally;
}

std::optional<MemberCheck> GroupKeyStatus::checkOf(const UserId& member) const
{
    if (m_key == nullptr || m_key->checkRound == 0) {
        return std::nullopt;
    }
    std::optional<MemberCheck> worst;
    for (const RadioNumber number : m_state.radiosOf(member)) {
        if (const Radio& radio = *m_state.radio(number); isInUse(m_state, radio)) {
            MemberCheck keyState = checkOf(radio);
            if (!worst || keyState.result < worst->result) {
                worst = std::move(keyState);
            }
        }
    }
    return worst.value_or(MemberCheck{CheckResult::Unchecked, {ReasonCode::CheckWithoutRadio}});
}

MemberCheck GroupKeyStatus::checkOf(const Radio& radio) const
{
    if (m_state.policy().restoredFrom) {
        return {CheckResult::Unchecked, {ReasonCode::CheckOnHold}};
    }
    const Holding* holding = holdingInForce(m_state, *m_key, radio.number);
    if (holding != nullptr && holding->checkRound == m_key->checkRound) {
        return {holding->passedCheck ? CheckResult::Passed : CheckResult::Failed};
    }
    if (!m_presence.contains(radio.number)) {
        return {CheckResult::Unchecked, {ReasonCode::CheckOffline}};
    }
    if (!radio.answersChecks) {
        return {CheckResult::Unchecked, {ReasonCode::CheckUnsupported}};
    }
    return holding != nullptr ? MemberCheck{CheckResult::Waiting}
                              : MemberCheck{CheckResult::Unchecked, {ReasonCode::CheckWithoutKey}};
}

bool GroupKeyStatus::hasYetToAffiliate(const Radio& radio, const KeyOwner& owner) const
{
    const auto subscribed = m_presence.constFind(radio.number);
    return subscribed != m_presence.cend() && waitsForItsUser(m_state, radio, *subscribed, owner.servedGroup());
}

bool GroupKeyStatus::isAwaited(const Radio& radio) const
{
    if (m_owner.isCsk()) {
        const HoldingState state = withCsks(radio).state;
        return state == HoldingState::Pending || state == HoldingState::Sent;
    }
    const bool isMember = m_members.contains(radio.user);
    if (isMember && hasYetToAffiliate(radio, m_regroup != nullptr ? m_regroup->preconfigured() : m_owner)) {
        return false;
    }
    const Owed owed = m_regroup != nullptr ? owedInRegroup(m_state, radio, *m_regroup)
                      : isMember           ? owedInGroup(m_state, radio, m_owner)
                                           : owedByProfile(m_state, radio);
    const auto awaitsKey = [&](KeyNumber key) {
        const HoldingState state = withKey(radio, *m_state.key(key)).state;
        return state == HoldingState::Pending || state == HoldingState::Sent;
    };
    const auto awaitsWithdrawal = [&](KeyNumber key) {
        const Holding* holding = m_state.holding(key, radio.number);
        const bool refused = holding != nullptr && holding->state == HoldingState::Withdrawing && holding->tries == 0;
        // Nobody waits for the retirement of a key, which is routine.
        const bool isRoutine = isMember && m_regroup == nullptr && m_state.key(key)->state == KeyState::Superseded;
        return m_state.key(key)->owner == m_owner && !refused && !isRoutine;
    };
    const bool awaitsBase = m_regroup != nullptr && m_key != nullptr && !lacksSeeds(radio, *m_regroup) && isMember &&
                            m_state.isMember(m_regroup->preconfigured(), radio.user) && awaitsKey(m_key->base);
    return awaitsBase || (m_key != nullptr && owesCheck(m_state, radio, *m_key)) ||
           std::ranges::any_of(owed.give, awaitsKey) || std::ranges::any_of(owed.withdraw, awaitsWithdrawal);
}

qsizetype GroupKeyStatus::awaited() const
{
    QSet<RadioNumber> concerned;
    for (const UserId& member : m_members) {
        std::ranges::for_each(m_state.radiosOf(member), [&](RadioNumber radio) { concerned.insert(radio); });
    }
    for (const Key* key : m_state.keysOf(m_owner)) {
        for (const auto& [radio, holding] : m_state.holdingsOf(key->number)) {
            concerned.insert(radio);
        }
    }
    return std::ranges::count_if(std::as_const(concerned), [this](RadioNumber number) {
        return m_presence.contains(number) && isAwaited(*m_state.radio(number));
    });
}

} // namespace muster
