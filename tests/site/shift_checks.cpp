#include "tests/site/shift_checks.h"

#include "api/requests/custody_requests.h"
#include "api/requests/report_requests.h"
#include "radio/voice.h"

namespace muster::tests {
namespace {

constexpr std::string_view shiftWords = "mayday";

/// The owner of the key that opened the packet.
std::optional<GroupId> groupHeardBy(const radio::RadioState& state, ByteView packet, Instant now)
{
    const auto heard = attempt([&] { return radio::listen(state, packet, now); });
    return heard.ok() && asText(heard.value().payload) == shiftWords ? std::optional(heard.value().group)
                                                                     : std::nullopt;
}

template <typename View>
bool holdsKey(const radio::RadioState& state, const std::optional<View>& key)
{
    if (!key) {
        return false;
    }
    const auto id = mikey::GmkId::fromHex(key->id.toStdString());
    return state.groupKey(id) != nullptr || state.regroupKey(mikey::RgkId(id)) != nullptr;
}

bool holdsOutsidersKey(const radio::RadioState& state, const api::GroupStatus& group)
{
    const bool inherits = group.regroup && group.regroup->keying == Keying::Inherited;
    return !inherits &&
           (holdsKey(state, group.key) || holdsKey(state, group.nextKey) || holdsKey(state, group.floorKey));
}

QString statesOf(const auto& members)
{
    QStringList states;
    for (const auto& member : members) {
        states.append(member.name + u' ' + nameOf(member.state));
    }
    states.sort();
    return states.join(", ");
}

} // namespace

QStringList ShiftChecks::faultsOfHistory(RandomShift& shift)
{
    QStringList faults;
    for (const auto& moment : shift.moments()) {
        for (const api::GroupStatus& status : moment.groups) {
            const api::PastGroup past = shift.site().ask(api::GroupHistory{status.id.text(), moment.time});
            const auto isActiveKey = [&status](const api::KeyRecord& key) {
                return key.id == status.key->id && key.state == KeyState::Active;
            };
            if (statesOf(past.members) != statesOf(status.members) || past.name != status.name ||
                (status.key && std::ranges::none_of(past.keys, isActiveKey))) {
                faults.append(QString("after %1 the history of %2 has %3, and its status had %4")
                                  .arg(moment.step, status.name, statesOf(past.members), statesOf(status.members)));
            }
        }
    }
    return faults;
}

QStringList ShiftChecks::faultsOf(RandomShift& shift)
{
    m_shift = &shift;
    for (const api::GroupStatus& group : shift.moments().last().groups) {
        checkKeysHeld(group);
        checkConfirmedRadiosHear(group);
        checkUnconfirmedHaveCause(group);
    }
    if (!shift.losses().empty()) {
        const std::vector<Talk> talks = everybodysTalk();
        for (const RandomShift::Loss& loss : shift.losses()) {
            checkLostRadio(loss, talks);
        }
    }
    return std::exchange(m_faults, {});
}

const api::MemberStatus* ShiftChecks::memberIn(const GroupId& group, const UserId& user) const
{
    for (const api::GroupStatus& status : m_shift->moments().last().groups) {
        const auto member = std::ranges::find(status.members, user, &api::MemberStatus::id);
        if (status.id == group && member != status.members.end()) {
            return &*member;
        }
    }
    return nullptr;
}

void ShiftChecks::checkKeysHeld(const api::GroupStatus& group)
{
    for (const RandomShift::Loss& loss : m_shift->losses()) {
        if (holdsOutsidersKey(loss.keys, group)) {
            m_faults.append(QString("the lost %1 has a key of %2").arg(loss.user.userPart(), group.name));
        }
    }
    for (const ShiftRadio& radio : m_shift->radios()) {
        const QString who = radio.user().userPart() + " in " + group.name;
        const api::MemberStatus* member = memberIn(group.id, radio.user());
        if (member == nullptr) {
            if (holdsOutsidersKey(radio.everHeld(), group)) {
                m_faults.append(who + " is an outsider with a key");
            }
            continue;
        }
        if (member->receiveOnly && holdsKey(radio.everHeld(), group.floorKey)) {
            m_faults.append(who + " is receive-only and has the floor key");
        }
        const bool lacksFloorKey = group.floorKey && !member->receiveOnly && !holdsKey(radio.state(), group.floorKey);
        if (member->state == HoldingState::Confirmed &&
            (lacksFloorKey || m_shift->site().keyHeldIn(radio.state(), group.id) != group.key->id)) {
            m_faults.append(who + " is confirmed without the key");
        }
    }
}

// The talker goes by the site's clock, and so uses the key that `checkKeysHeld` has found to be the active one.
void ShiftChecks::checkConfirmedRadiosHear(const api::GroupStatus& group)
{
    TestSite& site = m_shift->site();
    std::vector<const ShiftRadio*> confirmed;
    std::optional<Bytes> packet;
    for (const ShiftRadio& radio : m_shift->radios()) {
        const api::MemberStatus* member = memberIn(group.id, radio.user());
        if (member == nullptr || member->state != HoldingState::Confirmed) {
            continue;
        }
        confirmed.push_back(&radio);
        if (!packet) {
            attempt([&] {
                packet = radio::talk(radio.state(), radio.user(), group.id, asBytes(shiftWords), site.clock().now(),
                                     site.random());
            });
        }
    }
    if (!packet) {
        return;
    }
    QSet<UserId> users;
    for (const ShiftRadio* radio : confirmed) {
        if (!groupHeardBy(radio->state(), *packet, radio->now())) {
            m_faults.append(QString("%1 is confirmed in %2 and cannot hear").arg(radio->user().userPart(), group.name));
        }
        note("a confirmed radio hears");
        note("a confirmed radio hears while off", !radio->isOn());
        note("a confirmed radio hears with a wrong clock", radio->clockError().count() != 0);
        note("a confirmed radio hears while a key waits", group.nextKey.has_value());
        note("a confirmed radio hears a regroup", group.regroup.has_value());
        note("a member's second radio hears", users.contains(radio->user()));
        users.insert(radio->user());
    }
}

// Or a site that confirmed nobody would pass.
void ShiftChecks::checkUnconfirmedHaveCause(const api::GroupStatus& group)
{
    for (const api::MemberStatus& member : group.members) {
        const auto anyOwnRadio = [&](const auto& condition) {
            return std::ranges::any_of(m_shift->radios(), [&](const ShiftRadio& radio) {
                return radio.user() == member.id && condition(radio);
            });
        };
        const bool isAhead = anyOwnRadio([&](const ShiftRadio& radio) { return &radio == m_shift->radioAhead(); });
        const bool isWiped = group.name == RandomShift::explicitGroup &&
                             anyOwnRadio([&](const ShiftRadio& radio) { return !radio.hasSelected(group.name); });
        const bool isHandset = member.name == RandomShift::handsetUser;
        const bool isOff = isHandset ? !m_shift->isHandsetOn() : anyOwnRadio(std::not_fn(&ShiftRadio::isOn));
        const bool cannotConfirm = isHandset || anyOwnRadio(std::not_fn(&ShiftRadio::confirms));
        note("a radio is rejected for its clock", isAhead && member.state == HoldingState::Rejected);
        note("a wiped radio is pending in an explicit group",
             isWiped && member.reasonCode.code == ReasonCode::NotAffiliated);
        const bool hasCause = !group.key || member.lockedOut || isAhead || isWiped || isOff ||
                              member.reasonCode.code == ReasonCode::NotInPreconfiguredGroup;
        if (!hasCause && member.state < (cannotConfirm ? HoldingState::Acknowledged : HoldingState::Confirmed)) {
            m_faults.append(QString("%1 in %2 is on line and %3: %4")
                                .arg(member.name, group.name, nameOf(member.state), member.reason));
        }
    }
}

// Each device talks wherever it believes that it can, by its own clock. The site forgets a deleted group with its
// keys, so it says nothing of what is still said there.
std::vector<ShiftChecks::Talk> ShiftChecks::everybodysTalk() const
{
    using From = Talk::From;
    TestSite& site = m_shift->site();
    std::vector<Talk> talks;
    const auto talkEverywhere = [&](const UserId& user, From from, const radio::RadioState& state, Instant now) {
        QSet<GroupId> groups;
        std::ranges::for_each(state.groups, [&](const radio::JoinedGroup& joined) { groups.insert(joined.id); });
        std::ranges::for_each(state.regroups, [&](const radio::JoinedRegroup& joined) { groups.insert(joined.id); });
        for (const GroupId& group : groups - m_shift->deletedGroups()) {
            attempt([&] {
                talks.push_back(
                    {user, from, group, radio::talk(state, user, group, asBytes(shiftWords), now, site.random())});
            });
        }
    };
    for (const ShiftRadio& radio : m_shift->radios()) {
        talkEverywhere(radio.user(), radio.isOn() ? From::RadioOnLine : From::RadioOffLine, radio.state(), radio.now());
    }
    for (const auto& [user, device] : m_shift->offlineDevices()) {
        talkEverywhere(user, From::Export, device.state, site.clock().now());
    }
    for (const radio::RadioState& state : m_shift->handset().keptKeys()) {
        talkEverywhere(TestSite::userId(RandomShift::handsetUser),
                       m_shift->isHandsetOn() ? From::HandsetOnLine : From::HandsetOffLine, state, site.clock().now());
    }
    return talks;
}

// A deletion names no stragglers. Its radio may hear only devices that the site cannot reach, and does not show as
// confirmed.
void ShiftChecks::checkLostRadio(const RandomShift::Loss& loss, const std::vector<Talk>& talks)
{
    using From = Talk::From;
    const bool wasDeleted = loss.ordinal == 0;
    const QList<api::KeyStateRow> stragglers =
        wasDeleted ? QList<api::KeyStateRow>()
                   : m_shift->site().ask(api::ReportLockOut{loss.user.text(), loss.ordinal}).awaited;
    for (const Talk& talk : talks) {
        const std::optional<GroupId> heard = groupHeardBy(loss.keys, talk.packet, m_shift->site().clock().now());
        if (!heard) {
            note(wasDeleted ? "a deleted radio cannot hear" : "a locked-out radio cannot hear");
            continue;
        }
        const api::MemberStatus* member = memberIn(*heard, talk.user);
        const bool isOutOfReach =
            talk.from == From::Export || ((talk.from == From::RadioOffLine || talk.from == From::HandsetOffLine) &&
                                          (member == nullptr || member->state != HoldingState::Confirmed));
        const bool isNamed = std::ranges::any_of(stragglers, [&](const api::KeyStateRow& row) {
            return row.user.id == talk.user && row.group && row.group->id == *heard;
        });
        if (isNamed) {
            noteHeardStraggler(talk);
        } else if (!wasDeleted || !isOutOfReach) {
            static const QStringList devices{"radio on line", "radio off line", "handset on line", "handset off line",
                                             "export"};
            m_faults.append(QString("the %1 %2 hears the %3 of %4 in %5, who is no straggler")
                                .arg(wasDeleted ? "deleted" : "locked-out", loss.user.userPart(),
                                     devices.at(static_cast<int>(talk.from)), talk.user.userPart(),
                                     talk.group.userPart()));
        }
    }
}

void ShiftChecks::noteHeardStraggler(const Talk& talk)
{
    note("a lost radio hears a radio that is off", talk.from == Talk::From::RadioOffLine);
    note("a lost radio hears the handset", talk.from == Talk::From::HandsetOffLine);
    note("a lost radio hears an export", talk.from == Talk::From::Export);
    note("a lost radio hears a former member", memberIn(talk.group, talk.user) == nullptr);
}

} // namespace muster::tests
