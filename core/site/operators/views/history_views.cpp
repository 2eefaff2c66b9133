#include "site/operators/views/history_views.h"

#include "model/name_order.h"
#include "site/ledger/custody_rows.h"
#include "site/ledger/lookup.h"
#include "site/ledger/past.h"
#include "site/rules/groups/group_views.h"

namespace muster::site {
namespace {

/// A workstation whose clock is ahead by less may ask about its own now.
constexpr std::chrono::minutes largestLeadOfClock{1};

qint64 lastEntryBy(const Ledger& ledger, Instant time)
{
    const store::CustodyLog& log = ledger.storage().custody();
    if (time > ledger.now() + largestLeadOfClock) {
        fail(ErrorCode::InvalidValue, QString("%1 has yet to come.").arg(timeText(time)),
             QString("It is %1 now. A time with no zone is taken as UTC.").arg(timeText(ledger.now())));
    }
    for (const store::CustodyRows gaps = log.read(custody::gaps); const store::CustodyRow& gap : gaps.versions()) {
        const Instant from{std::chrono::milliseconds(custody::numberIn(gap.name))};
        const Instant until{std::chrono::milliseconds(custody::numberIn(gap.value))};
        if (from < time && time < until) {
            fail(ErrorCode::NotFound,
                 QString("%1 is not on record: the site lost what happened from %2 until %3.")
                     .arg(timeText(time), timeText(from), timeText(until)),
                 "It was restored, or had gone back in time. The log of its service has the changes.");
        }
    }
    const qint64 entry = time >= ledger.now() ? log.lastNumber() : log.entryAt(time);
    if (entry == 0) {
        fail(ErrorCode::NotFound,
             QString("%1 is not on record: the custody record begins at %2.")
                 .arg(timeText(time), timeText(log.timeOf(1).value_or(ledger.now()))),
             "The audit log has the changes from before then.");
    }
    return entry;
}

/// The lifetime that the entry is in or after, or else the first.
std::pair<GroupId, Lifetime> lifetimeMeant(const Ledger& ledger, const QString& text, qint64 entry)
{
    const Past past(ledger.storage().custody());
    GroupId id = findGroupEvenIfGone(ledger, text).group();
    QList<Lifetime> lifetimes = past.lifetimesOf(id);
    if (lifetimes.isEmpty()) {
        fail(ErrorCode::NotFound, QString("No group or regroup %1 is on record.").arg(quoted(text)),
             "Check the spelling. The audit log also names those from before the custody record began.");
    }
    if (const GroupId earlier = past.groupNamed(nameIn(text), entry);
        lifetimes.first().first > entry && !earlier.isNull()) {
        id = earlier;
        lifetimes = past.lifetimesOf(id);
    }
    const auto later = std::ranges::upper_bound(lifetimes, entry, {}, &Lifetime::first);
    return {id, lifetimes.value(std::max<qsizetype>(later - lifetimes.begin() - 1, 0))};
}

QList<api::PastMember> pastMembers(const SiteState& state, const GroupId& id)
{
    const GroupKeyStatus status(state, state.presence(), id);
    QList<api::PastMember> members;
    members.reserve(status.members().size());
    for (const UserId& member : status.members()) {
        members.append(
            {api::UserRef{member, state.user(member)->name}, status.of(member).state, status.isOnAir(member)});
    }
    for (const Relay* relay : state.relaysOf(id)) {
        members.append(
            {api::UserRef{UserId::stored(relay->group.text()), relay->title()}, keyStateOf(state, *relay).state});
    }
    std::ranges::sort(members, [](const api::PastMember& a, const api::PastMember& b) {
        return a.state != b.state ? a.state < b.state : a.name != b.name ? comesBefore(a.name, b.name) : a.id < b.id;
    });
    return members;
}

} // namespace

api::PastGroup showHistory(const Ledger& ledger, const api::GroupHistory& request)
{
    using namespace std::chrono_literals;
    const store::CustodyLog& log = ledger.storage().custody();
    Instant time = request.at ? floor<std::chrono::seconds>(*request.at) + 999ms : ledger.now();
    qint64 entry = lastEntryBy(ledger, time);
    time = std::min(time, ledger.now());
    const auto [id, lifetime] = lifetimeMeant(ledger, request.group, entry);

    api::PastGroup group{{id, lifetime.name}};
    group.made = lifetime.first > 1 ? log.timeOf(lifetime.first) : std::nullopt;
    group.ended = lifetime.end ? log.timeOf(*lifetime.end) : std::nullopt;
    if (lifetime.end == 1) {
        fail(ErrorCode::NotFound,
             QString("%1 is not on record: it had ended before the custody record began.").arg(lifetime.name),
             "The audit log has its changes.");
    }
    if (!request.at && lifetime.end) {
        entry = *lifetime.end - 1;
        time = group.ended.value_or(time);
    }
    group.at = time;
    group.existed = lifetime.includes(entry);
    if (!group.existed) {
        return group;
    }

    const SiteState state = Past(log).siteAround(id, entry, time);
    group.name = state.nameOf(id);
    const Regroup* regroup = state.regroup(id);
    for (const GroupId& constituent : regroup != nullptr ? regroup->groups : QList<GroupId>()) {
        group.groups.append(groupRef(state, constituent));
    }
    group.members = pastMembers(state, id);
    for (const Key* key : state.keysOf(id)) {
        group.keys.prepend({keyView(*key), groupRef(state, id), key->ended});
    }
    return group;
}

} // namespace muster::site
