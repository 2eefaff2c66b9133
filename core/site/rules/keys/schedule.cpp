#include "site/rules/keys/schedule.h"

#include "site/rules/keys/rekeying.h"

namespace muster::site {
namespace {

constexpr std::chrono::hours longestLead{24};
constexpr std::chrono::minutes leadAfterEmergency{5};
/// In an emergency a key always has at least the first of these to live, and is then given the second.
constexpr std::chrono::hours leastLifeInEmergency{24};
constexpr std::chrono::hours renewedLifeInEmergency{72};

std::chrono::seconds leadOf(const KeySettings& settings)
{
    return std::min<std::chrono::seconds>(settings.rotationInterval / 4, longestLead);
}

bool rotates(const KeySettings& settings)
{
    return settings.rotationInterval > std::chrono::seconds::zero();
}

void noteKey(Change& change, const char* action, const Key& key, const QString& sentence)
{
    const QString group = change.state().nameOf(key.owner);
    change.note(action, key.owner, QString("Key %1 of %2 ").arg(keyIdText(key.id), group) + sentence, {},
                {keyIdText(key.id)});
}

// However many rotations were missed, one key makes up for them.
void catchUp(Change& change, const KeySettings& settings)
{
    rotateGmk(change, settings.owner);
    noteKey(change, "schedule.catch-up", *change.state().activeKey(settings.owner),
            "takes over from one that was overdue.");
}

// Radios would wait with such a key until its time, and the next rotation would wait as long. A clock that is behind
// makes every key look so, and changes nothing.
void replaceKeysFromTheFuture(Change& change, const KeyOwner& owner)
{
    constexpr std::chrono::minutes betweenNodes{10};
    const SiteState& state = change.state();
    const auto isFromTheFuture = [latest = change.now() + clockTolerance](const Key* key) {
        return (key->state == KeyState::Scheduled || key->state == KeyState::Revoked ? key->created : key->activates) >
               latest;
    };
    QList<const Key*> keys = state.keysOf(owner);
    if (std::ranges::none_of(keys, isFromTheFuture) || change.ledger().clockWatch().error().count() < 0) {
        return;
    }
    keys.removeIf(std::not_fn(isFromTheFuture));
    // Another node whose clock stays ahead would undo this at once, over and over.
    if (state.nodes().size() > 1 && std::ranges::any_of(keys, [&](const Key* key) {
            return key->state == KeyState::Revoked && abs(change.now() - *key->ended) < betweenNodes;
        })) {
        return;
    }
    const bool hadKey = state.activeKey(owner) != nullptr;
    for (const Key* key : std::as_const(keys)) {
        if (key->isLiveOrSuperseded()) {
            endKey(change, *key, KeyState::Revoked, change.now());
            noteKey(change, "schedule.clock", *key, "is revoked, since it is dated by a clock that ran ahead.");
        }
    }
    if (hadKey && state.activeKey(owner) == nullptr) {
        rotateGmk(change, owner);
    }
}

Instant keepAliveInEmergency(Change& change, const KeySettings& settings)
{
    withdrawSuccessor(change, settings.owner);
    const Key* active = change.state().activeKey(settings.owner);
    if (!active->expires) {
        return Instant::max();
    }
    if (change.now() >= *active->expires) {
        catchUp(change, settings);
        active = change.state().activeKey(settings.owner);
    }
    if (change.now() >= *active->expires - leastLifeInEmergency) {
        setExpiry(change, settings.owner, KeyState::Active,
                  std::chrono::ceil<std::chrono::seconds>(change.now()) + renewedLifeInEmergency);
        active = change.state().activeKey(settings.owner);
        noteKey(change, "schedule.extend", *active,
                QString("lasts until %1, for the emergency.").arg(timeText(*active->expires)));
    }
    return *active->expires - leastLifeInEmergency;
}

// The keys of a partner's temporary group change at the times that the partner set, even during an emergency here.
Instant followPrimary(Change& change, const KeyOwner& owner)
{
    const SiteState& state = change.state();
    if (const Key* successor = state.scheduledKey(owner);
        successor != nullptr && change.now() >= successor->activates) {
        activateSuccessor(change, owner);
        noteKey(change, "schedule.activate", *successor, "takes over.");
    }
    Instant due = Instant::max();
    for (const Key* key : state.keysOf(owner)) {
        if (key->state == KeyState::Active && change.settledTime() >= key->expires.value_or(Instant::max())) {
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

std::optional<Instant> rotationDueOf(const SiteState& state, const KeySettings& settings)
{
    if (const Key* successor = state.scheduledKey(settings.owner)) {
        return successor->activates;
    }
    const Key* active = state.activeKey(settings.owner);
    if (active == nullptr || !rotates(settings) || emergencyHolding(state, settings.owner.group()) != nullptr) {
        return std::nullopt;
    }
    return active->activates + settings.rotationInterval;
}

Instant keepSchedule(Change& change, const KeySettings& settings)
{
    const SiteState& state = change.state();
    if (isKeyedByPartner(state, settings.owner.group())) {
        return followPrimary(change, settings.owner);
    }
    replaceKeysFromTheFuture(change, settings.owner);
    if (emergencyHolding(state, settings.owner.group()) != nullptr && state.activeKey(settings.owner) != nullptr) {
        return keepAliveInEmergency(change, settings);
    }
    if (const Key* successor = state.scheduledKey(settings.owner)) {
        if (change.now() < successor->activates) {
            return successor->activates;
        }
        activateSuccessor(change, settings.owner);
        noteKey(change, "schedule.activate", *successor, "takes over.");
    }
    if (rotationDueOf(state, settings).value_or(Instant::max()) <= change.now()) {
        catchUp(change, settings);
    }
    // An emergency has held this key back from being replaced with all the others.
    if (const Key* active = state.activeKey(settings.owner);
        active != nullptr && active->number <= state.policy().lastSpentKey) {
        scheduleGmk(change, settings.owner, change.now() + leadAfterEmergency);
        return state.scheduledKey(settings.owner)->activates;
    }
    const std::optional<Instant> due = rotationDueOf(state, settings);
    if (!due || change.now() < *due - leadOf(settings)) {
        return due ? *due - leadOf(settings) : Instant::max();
    }
    scheduleGmk(change, settings.owner, *due);
    const Key& successor = *state.scheduledKey(settings.owner);
    noteKey(change, "schedule.send", successor, QString("goes out, to take over at %1.").arg(timeText(*due)));
    return successor.activates;
}

void refitSchedule(Change& change, const KeySettings& settings)
{
    const SiteState& state = change.state();
    const Key* successor = state.scheduledKey(settings.owner);
    if (const Key* active = state.activeKey(settings.owner)) {
        const Instant replaced =
            successor != nullptr ? successor->activates : active->activates + settings.rotationInterval;
        setExpiry(change, settings.owner, KeyState::Active, expiryAfter(settings, std::max(replaced, change.now())));
    }
    if (successor != nullptr) {
        setExpiry(change, settings.owner, KeyState::Scheduled,
                  expiryAfter(settings, successor->activates + settings.rotationInterval));
    }
    keepSchedule(change, settings);
}

void resumeSchedule(Change& change, const KeySettings& settings)
{
    if (!isKeyedByPartner(change.state(), settings.owner.group()) &&
        rotationDueOf(change.state(), settings).value_or(Instant::max()) < change.now() + leadAfterEmergency) {
        scheduleGmk(change, settings.owner, change.now() + leadAfterEmergency);
    }
}

} // namespace muster::site
