#include "site/rules/groups/group_views.h"

#include "model/key_use.h"
#include "model/membership.h"
#include "model/name_order.h"
#include "model/radio_use.h"
#include "platform/threads.h"
#include "site/ledger/lookup.h"
#include "site/rules/keys/schedule.h"

#include <future>

namespace muster::site {
namespace {

api::RegroupView regroupView(const Ledger& ledger, const Regroup& regroup)
{
    const SiteState& state = ledger.state();
    const Key* gmk = state.activeKey(regroup.keyGroup());
    api::RegroupView view{.userCount = static_cast<int>(regroup.users.size()),
                          .keying = regroup.keying(),
                          .preconfiguredGroup = groupRef(state, regroup.preconfigured()),
                          .gmkId = gmk != nullptr ? keyIdText(gmk->id) : QString(),
                          .created = regroup.created,
                          .createdBy = regroup.createdBy,
                          .primary = regroup.primary()};
    for (const GroupId& group : regroup.groups) {
        view.groups.append(groupRef(state, group));
    }
    view.outOfTouch = {regroup.primary()};
    for (const Relay* relay : state.relaysOf(regroup.id)) {
        view.partnerGroups.append({relay->group, relay->title()});
        view.outOfTouch.append(relay->partner);
    }
    view.outOfTouch.removeIf([&ledger](const QString& domain) { return ledger.state().contact(domain).isUp(); });
    view.outOfTouch.removeDuplicates();
    return view;
}

QList<api::MemberStatus> partnerGroupsIn(const Ledger& ledger, const GroupId& regroup)
{
    QList<api::MemberStatus> rows;
    for (const Relay* relay : ledger.state().relaysOf(regroup)) {
        const MemberKeyState keyState = keyStateOf(ledger.state(), *relay);
        rows.append({.id = UserId::stored(relay->group.text()),
                     .name = relay->title(),
                     .state = keyState.state,
                     .reason = inEnglish(keyState.reason),
                     .reasonCode = keyState.reason,
                     .since = keyState.since,
                     .through = {relay->name},
                     .partner = relay->partner});
    }
    return rows;
}

api::CheckView checkView(const GroupKeyStatus& keyStatus, Instant asked)
{
    api::CheckView view{asked};
    for (const UserId& member : keyStatus.members()) {
        switch (keyStatus.checkOf(member)->result) {
        case CheckResult::Failed: ++view.failed; break;
        case CheckResult::Waiting: ++view.waiting; break;
        case CheckResult::Unchecked: ++view.unchecked; break;
        case CheckResult::Passed: ++view.passed; break;
        }
    }
    return view;
}

void addWhatOnlyGroupsHave(const SiteState& state, const Group& group, api::GroupSummary& summary)
{
    summary.services = group.services;
    summary.preconfigured = group.preconfigured;
    summary.settings = {group.affiliation, group.rekeyOnJoin, group.rotationInterval, group.emergencyGroup,
                        group.format,      group.splitKeys,   group.segregated,       group.calls};
    if (const Regroup* regroup = state.regroupHolding(group.id)) {
        summary.regroupedInto = groupRef(state, regroup->id);
    }
    if (const Key* floorKey = state.keyIn(KeyState::Active, group.id, true)) {
        summary.floorKey = keyView(*floorKey);
    }
}

void addSchedule(const Ledger& ledger, const KeySettings& settings, api::GroupSummary& summary)
{
    const SiteState& state = ledger.state();
    const GroupId id = settings.owner.group();
    summary.rotationDue = rotationDueOf(state, settings);
    if (const Key* next = state.scheduledKey(settings.owner)) {
        summary.nextKey = {keyView(*next),
                           GroupKeyStatus(state, ledger.presence(), settings.owner, KeyState::Scheduled).tally()};
        for (const api::MemberStatus& abroad : partnerGroupsIn(ledger, id)) {
            ++summary.nextKey->tally[abroad.state];
        }
    }
    if (const Emergency* emergency = emergencyHolding(state, id);
        emergency != nullptr && !isKeyedByPartner(state, id)) {
        summary.rotationHeldBy = groupRef(state, emergency->group);
    }
}

bool isWorse(const api::MemberStatus& a, const api::MemberStatus& b)
{
    if (a.state != b.state) {
        return a.state < b.state;
    }
    return a.name != b.name ? comesBefore(a.name, b.name) : a.id < b.id;
}

// Each member once, in the group in which its state is worst.
QHash<UserId, api::Straggler> stragglersOfLockOut(const Ledger& ledger, const UserId& lockedOut)
{
    const SiteState& state = ledger.state();
    const LockOut* lockOut = state.lastLockOut(lockedOut);
    if (lockOut == nullptr) {
        fail(ErrorCode::NotFound, QString("%1 has never been locked out.").arg(quoted(lockedOut.text())),
             "Check the ID.");
    }
    QHash<UserId, api::Straggler> stragglers;
    for (const auto& [group, members] : stragglersByGroup(state, *lockOut, ledger.settledTime())) {
        const GroupKeyStatus keyStatus(state, ledger.presence(), group);
        for (const UserId& member : members) {
            api::Straggler row{memberStatus(ledger, keyStatus, state.regroup(group.group()), member),
                               groupRef(state, group)};
            explainStraggler(state, group, member, row);
            if (const auto known = stragglers.constFind(member);
                known == stragglers.cend() || row.state < known->state) {
                stragglers[member] = row;
            }
        }
    }
    return stragglers;
}

int outsidersWithGmk(const SiteState& state, const Regroup& regroup, const QSet<UserId>& members)
{
    const Key* gmk = state.activeKey(regroup.preconfigured());
    if (gmk == nullptr) {
        return 0;
    }
    QSet<UserId> holders;
    for (const auto& [radio, holding] : state.holdingsOf(gmk->number)) {
        holders.insert(state.radio(radio)->user);
    }
    for (const auto& [user, made] : state.exportsOf(gmk->number)) {
        holders.insert(user);
    }
    return static_cast<int>(holders.subtract(members).size());
}

void addStragglers(const Ledger& ledger, const QList<KeyOwner>& groups, const QString& lockedOut,
                   api::Progress& progress)
{
    const SiteState& state = ledger.state();
    QSet<UserId> members;
    QHash<UserId, api::Straggler> stragglers;
    for (const KeyOwner& group : groups) {
        const GroupKeyStatus keyStatus(state, ledger.presence(), group);
        for (const UserId& member : keyStatus.members()) {
            if (state.user(member)->lockedOut) {
                continue;
            }
            members.insert(member);
            const auto known = stragglers.constFind(member);
            if (keyStatus.of(member).state < (known != stragglers.cend() ? known->state : HoldingState::Confirmed)) {
                stragglers[member] = {memberStatus(ledger, keyStatus, state.regroup(group.group()), member),
                                      groupRef(state, group)};
            }
        }
        for (const api::MemberStatus& abroad : partnerGroupsIn(ledger, group.group())) {
            members.insert(abroad.id);
            if (abroad.state < HoldingState::Relayed) {
                stragglers[abroad.id] = {abroad, groupRef(state, group)};
            }
        }
    }
    progress.memberCount = static_cast<int>(members.size());
    progress.confirmedCount = static_cast<int>(members.size() - stragglers.size());
    if (!lockedOut.isEmpty()) {
        stragglers.removeIf([](const auto& entry) { return entry.value().partner.isEmpty(); });
        stragglers.insert(stragglersOfLockOut(ledger, UserId::stored(lockedOut)));
    }
    progress.stragglers = stragglers.values();
    std::ranges::sort(progress.stragglers, isWorse);
}

} // namespace

api::KeyView keyView(const Key& key)
{
    return {keyIdText(key.id), key.kind,       key.state,
            key.ordinal,       key.checkValue, key.created,
            key.activates,     key.expires,    key.exposed && key.isLive()};
}

api::GroupRef groupRef(const SiteState& state, const KeyOwner& owner)
{
    return {api::idInViews(owner), state.nameOf(owner)};
}

api::MemberStatus memberStatus(const Ledger& ledger, const GroupKeyStatus& keyStatus, const Regroup* regroup,
                               const UserId& member)
{
    const SiteState& state = ledger.state();
    const MemberKeyState keyState = keyStatus.of(member);
    api::MemberStatus status{
        member, state.user(member)->name, keyState.state, inEnglish(keyState.reason), keyState.reason, keyState.since};
    if (const Radio* radio = state.radio(keyState.radio);
        radio != nullptr && !ledger.presence().contains(radio->number)) {
        status.offlineSince = radio->lastSeen;
    }
    status.lockedOut = state.user(member)->lockedOut.has_value();
    status.affiliated = isAffiliated(state, member, keyStatus.owner().group());
    status.unicastOnly = keyState.isUnicastOnly;
    if (const std::optional<MemberCheck> check = keyStatus.checkOf(member)) {
        status.check = check->result;
        status.checkReason = inEnglish(check->reason);
        status.checkReasonCode = check->reason;
    }
    for (const GroupId& group : regroup != nullptr ? regroup->groups : QList<GroupId>()) {
        if (state.isMember(group, member)) {
            status.through.append(state.nameOf(group));
        }
    }
    return status;
}

void sortWorstFirst(QList<api::MemberStatus>& members)
{
    std::ranges::sort(members, isWorse);
}

int outsiderCount(const SiteState& state, const Regroup& regroup, const QSet<UserId>& members)
{
    return static_cast<int>(std::ranges::count_if(state.membersOf(regroup.preconfigured()),
                                                  [&](const UserId& user) { return !members.contains(user); }));
}

api::GroupSummary groupSummary(const Ledger& ledger, const KeyOwner& owner)
{
    const GroupId id = owner.group();
    const SiteState& state = ledger.state();
    const GroupKeyStatus keyStatus(state, ledger.presence(), owner);
    api::GroupSummary summary{.id = api::idInViews(owner),
                              .name = state.nameOf(owner),
                              .memberCount = static_cast<int>(keyStatus.members().size()),
                              .tally = keyStatus.tally()};
    if (summary.tally[HoldingState::Rejected] > 0) {
        summary.lockedOutCount = static_cast<int>(std::ranges::count_if(
            keyStatus.members(), [&state](const UserId& member) { return state.user(member)->lockedOut.has_value(); }));
    }
    if (const Key* key = state.activeKey(owner)) {
        summary.key = keyView(*key);
        if (key->checkAsked) {
            summary.check = checkView(keyStatus, *key->checkAsked);
        }
    }
    if (const Emergency* emergency = state.emergency(id)) {
        summary.emergency = {emergency->mode, emergency->since, emergency->declaredBy, inEnglish(emergency->cause),
                             emergency->cause};
    }
    QSet<UserId> alerting;
    for (const Alert& alert : state.alertsWhere([&](const Alert& any) { return groupShowing(state, any) == id; })) {
        if (!alerting.contains(alert.user)) {
            alerting.insert(alert.user);
            summary.alerts.append({{alert.user, state.user(alert.user)->name}, alert.since});
        }
    }
    if (const Regroup* regroup = state.regroup(id)) {
        summary.services = {regroup->service};
        summary.regroup = regroupView(ledger, *regroup);
        for (const api::MemberStatus& abroad : partnerGroupsIn(ledger, id)) {
            ++summary.memberCount;
            ++summary.tally[abroad.state];
        }
    } else if (const Group* group = state.group(id)) {
        addWhatOnlyGroupsHave(state, *group, summary);
    } else if (owner.isMusik()) {
        summary.services = {Service::Mcptt};
    }
    if (const std::optional<KeySettings> keyed = keySettingsOf(state, owner)) {
        addSchedule(ledger, *keyed, summary);
    }
    return summary;
}

api::GroupStatus groupStatus(const Ledger& ledger, const KeyOwner& owner)
{
    const GroupId id = owner.group();
    const GroupKeyStatus keyStatus(ledger.state(), ledger.presence(), owner);
    const Regroup* regroup = ledger.state().regroup(id);
    api::GroupStatus status{groupSummary(ledger, owner)};
    status.members.reserve(keyStatus.members().size());
    for (const UserId& member : keyStatus.members()) {
        status.members.append(memberStatus(ledger, keyStatus, regroup, member));
        status.members.last().receiveOnly = isReceiveOnlyInEither(ledger.state(), id, member);
        status.members.last().priority = priorityInEither(ledger.state(), id, member);
    }
    status.members += partnerGroupsIn(ledger, id);
    sortWorstFirst(status.members);
    if (regroup != nullptr) {
        status.outsiderCount = outsiderCount(ledger.state(), *regroup, keyStatus.members());
        status.outsidersWithGmk = outsidersWithGmk(ledger.state(), *regroup, keyStatus.members());
    }
    return status;
}

QList<api::GroupSummary> listGroups(const Ledger& ledger, const api::GroupList& /*request*/)
{
    QList<GroupId> ids;
    for (const auto& [id, group] : ledger.state().groups()) {
        ids.append(id);
    }
    // Nothing changes the state while this thread waits, and a large site has a tenth of a million members to look at.
    constexpr qsizetype fewestForAThread = 256;
    const qsizetype share = std::max(fewestForAThread, ids.size() / platform::processorCount() + 1);
    std::vector<std::future<QList<api::GroupSummary>>> parts;
    for (qsizetype first = 0; first < ids.size(); first += share) {
        parts.push_back(std::async(first == 0 ? std::launch::deferred : std::launch::async,
                                   [&ledger, part = ids.mid(first, share)] {
                                       QList<api::GroupSummary> summaries;
                                       for (const GroupId& id : part) {
                                           summaries.append(groupSummary(ledger, id));
                                       }
                                       return summaries;
                                   }));
    }
    QList<api::GroupSummary> groups;
    for (auto& part : parts) {
        groups += part.get();
    }
    std::ranges::sort(groups, comesBefore, &api::GroupSummary::name);
    return groups;
}

QList<api::GroupSummary> listRegroups(const Ledger& ledger, const api::RegroupList& /*request*/)
{
    QList<api::GroupSummary> regroups;
    for (const auto& [id, regroup] : ledger.state().regroups()) {
        if (!regroup.ended) {
            regroups.append(groupSummary(ledger, id));
        }
    }
    std::ranges::sort(regroups, [](const api::GroupSummary& a, const api::GroupSummary& b) {
        return std::tie(b.regroup->created, a.name) < std::tie(a.regroup->created, b.name);
    });
    return regroups;
}

api::GroupStatus showGroup(const Ledger& ledger, const api::GroupStatusRequest& request)
{
    return groupStatus(ledger, findGroupOrRegroup(ledger, request.group));
}

api::GroupStatus showRegroup(const Ledger& ledger, const api::RegroupStatusRequest& request)
{
    return groupStatus(ledger, findRegroup(ledger, request.regroup).id);
}

api::Progress showProgress(const Ledger& ledger, const api::DeliveryProgress& request)
{
    api::Progress progress;
    QList<KeyOwner> groups;
    for (const QString& text : request.groups) {
        const KeyOwner owner = findGroupEvenIfGone(ledger, text);
        progress.awaited += static_cast<int>(GroupKeyStatus(ledger.state(), ledger.presence(), owner).awaited());
        progress.awaited += awaitedFromPartners(ledger.state(), owner.group());
        if (std::ranges::any_of(exposedKeysOf(ledger.state(), owner.group()), &Key::isLive)) {
            progress.exposed.append(groupRef(ledger.state(), owner));
        }
        groups.append(owner);
    }
    if (request.withStragglers) {
        addStragglers(ledger, groups, request.lockedOut, progress);
    }
    return progress;
}

} // namespace muster::site
