#include "site/rules/keys/schedule.h"

#include "model/membership.h"
#include "site/rules/keys/rekeying.h"

namespace muster::site {
namespace {

constexpr std::chrono::hours longestLead{24};
constexpr std::chrono::minutes leadAfterEmergency{5};
/// In an emergency a key always has at least the first of these to live, and is then given the second.
constexpr std::chrono::hours leastLifeInEmergency{24};
constexpr std::chrono::hours renewedLifeInEmergency{72};

std::chrono::seconds leadOf(const Group& group)
{
    return std::min<std::chrono::seconds>(group.rotationInterval / 4, longestLead);
}

bool rotates(const Group& group)
{
    return group.rotationInterval > std::chrono::seconds::zero();
}

void noteKey(Change& change, const char* action, const Key& key, const QString& sentence)
{
    const QString group = change.state().nameOf(key.owner);
    change.note(action, key.owner, QString("Key %1 of %2 ").arg(keyIdText(key.id), group) + sentence);
}

// However many rotations were missed, one key makes up for them.
void catchUp(Change& change, const Group& group)
{
    rotateGmk(change, group.id);
    noteKey(change, "schedule.catch-up", *change.state().activeKey(group.id), "takes over from one that was overdue.");
}

Instant keepAliveInEmergency(Change& change, const Group& group)
{
    withdrawSuccessor(change, group.id);
    const Key* active = change.state().activeKey(group.id);
    if (!active->expires) {
        return Instant::max();
    }
    if (change.now() >= *active->expires) {
        catchUp(change, group);
        active = change.state().activeKey(group.id);
    }
    if (change.now() >= *active->expires - leastLifeInEmergency) {
        setExpiry(change, group.id, KeyState::Active,
                  std::chrono::ceil<std::chrono::seconds>(change.now()) + renewedLifeInEmergency);
        active = change.state().activeKey(group.id);
        noteKey(change, "schedule.extend", *active,
                QString("lasts until %1, for the emergency.").arg(timeText(*active->expires)));
    }
    return *active->expires - leastLifeInEmergency;
}

// The times are the primary's, and no emergency here can hold them.
Instant followPrimary(Change& change, const GroupId& group)
{
    const SiteState& state = change.state();
    if (const Key* successor = state.scheduledKey(group);
        successor != nullptr && change.now() >= successor->activates) {
        activateSuccessor(change, group);
        noteKey(change, "schedule.activate", *successor, "takes over.");
    }
    Instant due = Instant::max();
    for (const Key* key : state.keysOf(group)) {
        if (key->state == KeyState::Active && change.now() >= key->expires.value_or(Instant::max())) {
            endKey(change, *key, KeyState::Expired, *key->expires);
            noteKey(change, "schedule.expire", *key, "has expired, and its primary has sent no other.");
        } else if (key->isLive()) {
            due = std::min(due, key->state == KeyState::Scheduled ? key->activates : key->expires.value_or(due));
        }
    }
    return due;
}

} // namespace

void requireUsableInterval(std::chrono::seconds interval)
{
    using namespace std::chrono_literals;
    constexpr std::chrono::days longestInterval{5 * 365};
    if (interval != 0s && (interval < 1min || interval > longestInterval)) {
        fail(ErrorCode::InvalidValue, "A rotation interval is from a minute to five years.", "Or say never.");
    }
}

std::optional<Instant> rotationDueOf(const SiteState& state, const Group& group)
{
    if (const Key* successor = state.scheduledKey(group.id)) {
        return successor->activates;
    }
    const Key* active = state.activeKey(group.id);
    if (active == nullptr || !rotates(group) || emergencyHolding(state, group.id) != nullptr) {
        return std::nullopt;
    }
    return active->activates + group.rotationInterval;
}

Instant keepSchedule(Change& change, const Group& group)
{
    const SiteState& state = change.state();
    if (isKeyedByPartner(state, group.id)) {
        return followPrimary(change, group.id);
    }
    if (emergencyHolding(state, group.id) != nullptr && state.activeKey(group.id) != nullptr) {
        return keepAliveInEmergency(change, group);
    }
    if (const Key* successor = state.scheduledKey(group.id)) {
        if (change.now() < successor->activates) {
            return successor->activates;
        }
        activateSuccessor(change, group.id);
        noteKey(change, "schedule.activate", *successor, "takes over.");
    }
    if (rotationDueOf(state, group).value_or(Instant::max()) <= change.now()) {
        catchUp(change, group);
    }
    const std::optional<Instant> due = rotationDueOf(state, group);
    if (!due || change.now() < *due - leadOf(group)) {
        return due ? *due - leadOf(group) : Instant::max();
    }
    scheduleGmk(change, group.id, *due);
    const Key& successor = *state.scheduledKey(group.id);
    noteKey(change, "schedule.send", successor, QString("goes out, to take over at %1.").arg(timeText(*due)));
    return successor.activates;
}

void refitSchedule(Change& change, const Group& group)
{
    const SiteState& state = change.state();
    const Key* successor = state.scheduledKey(group.id);
    if (const Key* active = state.activeKey(group.id)) {
        const Instant replaced =
            successor != nullptr ? successor->activates : active->activates + group.rotationInterval;
        setExpiry(change, group.id, KeyState::Active, expiryAfter(group, std::max(replaced, change.now())));
    }
    if (successor != nullptr) {
        setExpiry(change, group.id, KeyState::Scheduled,
                  expiryAfter(group, successor->activates + group.rotationInterval));
    }
    keepSchedule(change, group);
}

void resumeSchedule(Change& change, const Group& group)
{
    if (!isKeyedByPartner(change.state(), group.id) &&
        rotationDueOf(change.state(), group).value_or(Instant::max()) < change.now() + leadAfterEmergency) {
        scheduleGmk(change, group.id, change.now() + leadAfterEmergency);
    }
}

} // namespace muster::site
