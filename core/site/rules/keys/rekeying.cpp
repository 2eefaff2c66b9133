#include "site/rules/keys/rekeying.h"

#include "documents/common/dialects.h"
#include "mikey/derivations.h"
#include "model/membership.h"
#include "model/signalling.h"
#include "site/ledger/secret_names.h"
#include "site/rules/keys/holdings.h"

namespace muster::site {
namespace {

/// A key that takes over at once is dated so much earlier, for radios whose clocks are slow.
constexpr std::chrono::minutes backdating{5};
/// It is also dated after revoked keys, as long as that leaves it so far in the past.
constexpr std::chrono::minutes leastBackdating{1};

// The earliest date from `wanted` on at which a new key outranks the group's others. One that is dated far ahead, by a
// clock that has since been put back, is not waited for: see `retireKeysThatOutrank`.
Instant dateAfterOthers(const Change& change, const GroupId& group, Instant wanted)
{
    Instant date = wanted;
    for (const Key* key : change.state().keysOf(group)) {
        const bool isKept = key->isInUse() && !key->retired;
        if (key->activation() <
            (isKept ? std::max(wanted, change.now()) + backdating : change.now() - leastBackdating)) {
            date = std::max(date, key->activation() + std::chrono::seconds(1));
        }
    }
    return date;
}

// Radios would prefer such a key to the active one, so it can have no overlap.
void retireKeysThatOutrank(Change& change, const Key& active)
{
    for (const Key* key : keysIn(KeyState::Superseded, change.state(), active.owner)) {
        if (key->activation() >= active.activation()) {
            retireKey(change, *key);
        }
    }
}

bool isHeldUnchangeably(const SiteState& state, const Key& key)
{
    return groupWithKeys(state, key.owner)->format == GroupFormat::Standard &&
           std::ranges::any_of(state.holdingsOf(key.number), [&](const auto& held) {
               const Radio& radio = *state.radio(held.first);
               return !radio.isVoid && !radio.confirms &&
                      !documents::rulesOf(state.user(radio.user)->dialect).takesChangedKey;
           });
}

// An active key's successor keeps its time.
void replaceUnchangeable(Change& change, const Key& key)
{
    const Key* successor = change.state().scheduledKey(key.owner);
    const std::optional<Instant> planned = successor != nullptr ? std::optional(successor->activates) : std::nullopt;
    change.warn(QString("%1 gets a new key, since one of its radios would refuse another expiry for key %2.")
                    .arg(change.state().nameOf(key.owner), keyIdText(key.id)));
    if (key.state == KeyState::Active) {
        rotateGmk(change, key.owner);
    }
    if (planned) {
        scheduleGmk(change, key.owner, *planned);
    }
}

void addGmks(Change& change, const Group& group, KeyState state, Instant activates)
{
    const Instant dated = state == KeyState::Active ? dateForActiveKey(change, group.id) : activates;
    const auto add = [&](KeyKind kind, auto tag) {
        const auto secret = change.random().secret<mikey::SymmetricKey>();
        Key key = nextKey(change, group.id, kind, unusedKeyId(change, static_cast<mikey::Purpose>(tag)));
        key.state = state;
        key.activates = activates;
        key.dated = dated;
        key.expires = expiryAfter(group, activates + group.rotationInterval);
        putKey(change, key, secret, mikey::freshRand(change.random()));
    };
    if (isMusikOwner(group.id)) {
        add(KeyKind::Musik, mikey::Purpose::Musik);
    } else if (group.splitKeys) {
        add(KeyKind::Gmk, mikey::DraftPurpose::SrtpOnly);
        add(KeyKind::Floor, mikey::DraftPurpose::SrtcpOnly);
    } else {
        add(KeyKind::Gmk, mikey::Purpose::Gmk);
    }
}

// Its members go on talking meanwhile, since silence would be worse than a listener.
void askPrimaryFor(Change& change, const GroupId& regroup, Remedy remedy)
{
    const SiteState& state = change.state();
    for (const Key* key : state.keysOf(regroup)) {
        if (key->isLive() && key->exposed < remedy) {
            Key exposed = *key;
            exposed.exposed = remedy;
            change.put(exposed);
        } else if (key->state == KeyState::Superseded && remedy == Remedy::Revoke) {
            // The primary may have let it expire, and would then never withdraw it.
            endKey(change, *key, KeyState::Revoked, change.now());
        }
    }
    change.warn(QString("%1 makes the keys of %2, and is asked for a new one. Until that comes, the key is exposed.")
                    .arg(state.regroup(regroup)->primary(), state.nameOf(regroup)));
}

// What would replace the group's keys as they are now. A group that was deliberately left without a key stays so, until
// the time that may have been set for its next.
std::function<void()> replacementFor(Change& change, const GroupId& group)
{
    const Key* successor = change.state().scheduledKey(group);
    return [&change, group, hasKey = change.state().activeKey(group) != nullptr,
            planned = successor != nullptr ? std::optional(successor->activates) : std::nullopt] {
        if (hasKey) {
            rotateGmk(change, group);
        } else if (planned) {
            scheduleGmk(change, group, *planned);
        }
    };
}

void rekeyRegroupsOn(Change& change, const GroupId& group)
{
    for (const Regroup* regroup : regroupsOn(change.state(), group)) {
        rekeyRegroup(change, *regroup);
    }
}

} // namespace

Instant dateForActiveKey(const Change& change, const GroupId& group)
{
    return dateAfterOthers(change, group, std::chrono::floor<std::chrono::seconds>(change.now()) - backdating);
}

std::optional<Instant> expiryAfter(const Group& group, Instant replaced)
{
    if (group.rotationInterval == std::chrono::seconds::zero()) {
        return std::nullopt;
    }
    return std::chrono::ceil<std::chrono::seconds>(replaced) +
           std::max<std::chrono::seconds>(group.rotationInterval / 4, keyOverlap);
}

void setExpiry(Change& change, const GroupId& group, KeyState state, std::optional<Instant> expiry)
{
    if (const Key* held = change.state().keyIn(state, group);
        held != nullptr && held->expires != expiry && isHeldUnchangeably(change.state(), *held)) {
        replaceUnchangeable(change, *held);
        // The new key has its whole interval before it.
        if (expiry) {
            expiry = std::max(expiry, change.state().keyIn(state, group)->expires);
        }
    }
    for (const Key* key : keysIn(state, change.state(), group)) {
        if (Key revised = *key; std::exchange(revised.expires, expiry) != expiry) {
            ++revised.edition;
            change.put(revised);
        }
    }
}

void rotateGmk(Change& change, const GroupId& group)
{
    supersedeActiveKeys(change, group, change.now());
    withdrawSuccessor(change, group);
    addGmks(change, *groupWithKeys(change.state(), group), KeyState::Active, change.now());
    retireKeysThatOutrank(change, *change.state().activeKey(group));
    rekeyRegroupsOn(change, group);
}

void scheduleGmk(Change& change, const GroupId& group, Instant activates)
{
    const Group record = *groupWithKeys(change.state(), group);
    withdrawSuccessor(change, group);
    if (const Key* active = change.state().activeKey(group);
        active != nullptr && active->expires && *active->expires < activates + keyOverlap / 2) {
        setExpiry(change, group, KeyState::Active, expiryAfter(record, activates));
    }
    // A key's message has whole seconds.
    addGmks(change, record, KeyState::Scheduled,
            dateAfterOthers(change, group, std::chrono::ceil<std::chrono::seconds>(activates)));
}

void activateSuccessor(Change& change, const GroupId& group)
{
    supersedeActiveKeys(change, group, change.state().scheduledKey(group)->activates);
    for (const Key* successor : keysIn(KeyState::Scheduled, change.state(), group)) {
        Key active = *successor;
        active.state = KeyState::Active;
        change.put(active);
        retireKeysThatOutrank(change, active);
    }
    rekeyRegroupsOn(change, group);
}

void withdrawSuccessor(Change& change, const GroupId& group)
{
    const SiteState& state = change.state();
    for (const Key* successor : keysIn(KeyState::Scheduled, state, group)) {
        change.warn(QString("The key that was to take over in %1 at %2 is withdrawn.")
                        .arg(state.nameOf(group), timeText(successor->activates)));
        endKey(change, *successor, KeyState::Revoked, change.now());
        // A radio that has the successor will leave the active key for it, until it has heard of this.
        const Key* active = state.keyIn(KeyState::Active, group, successor->kind == KeyKind::Floor);
        for (const auto& [radio, sent] : state.holdingsOf(successor->number)) {
            if (const Holding* holding = active != nullptr ? state.holding(active->number, radio) : nullptr) {
                markOutdated(change, *holding);
            }
        }
    }
}

int revokeGmks(Change& change, const GroupId& group)
{
    const auto count = static_cast<int>(std::ranges::count_if(change.state().keysOf(group), &Key::isInUse));
    withdrawSuccessor(change, group);
    revokeKeysInUse(change, group);
    for (const Regroup* regroup : regroupsOn(change.state(), group)) {
        revokeKeysInUse(change, regroup->id);
    }
    return count;
}

void rekeyRegroup(Change& change, const Regroup& regroup, const std::optional<mikey::RgkSeed>& seed)
{
    supersedeActiveKeys(change, regroup.id, change.now());
    const Key* gmk = change.state().activeKey(regroup.preconfigured());
    if (gmk == nullptr) {
        return;
    }

    Key key = nextKey(change, regroup.id, regroup.keying() == Keying::Seeded ? KeyKind::Seed : KeyKind::Inherited,
                      unusedKeyId(change, mikey::Purpose::Gmk));
    key.base = gmk->number;
    if (key.kind == KeyKind::Seed) {
        const mikey::RgkSeed chosen = seed ? *seed : change.random().secret<mikey::RgkSeed>();
        key.checkValue = QString::fromStdString(mikey::checkValue(chosen.reveal()));
        change.putSecret(secrets::of(key.number), crypto::SecretBytes(chosen.reveal()));
    } else {
        key.id = gmk->id;
        key.checkValue = gmk->checkValue;
        key.secretErased = true;
    }
    change.put(key);
}

void revokeKeysInUse(Change& change, const GroupId& owner)
{
    for (const Key* key : change.state().keysOf(owner)) {
        if (key->isInUse()) {
            endKey(change, *key, KeyState::Revoked, change.now());
        }
    }
}

void replaceKeys(Change& change, const Exposure& exposure)
{
    const SiteState& state = change.state();
    for (const GroupId& group : exposure.groups) {
        if (isKeyedByPartner(state, group)) {
            askPrimaryFor(change, group, Remedy::Replace);
        } else {
            replacementFor(change, group)();
        }
    }
    for (const GroupId& id : exposure.regroups) {
        const Regroup* regroup = state.liveRegroup(id);
        if (regroup == nullptr || exposure.groups.contains(regroup->preconfigured())) {
            continue;
        }
        if (regroup->keying() == Keying::Seeded) {
            rekeyRegroup(change, *regroup);
        } else {
            change.warn(QString("%1 uses the GMK of %2, so anybody in that group can still listen to it.")
                            .arg(regroup->name, state.nameOf(regroup->preconfigured())));
        }
    }
}

void revokeAndReplace(Change& change, const Exposure& exposure)
{
    for (const GroupId& group : exposure.groups) {
        if (isKeyedByPartner(change.state(), group)) {
            askPrimaryFor(change, group, Remedy::Revoke);
            continue;
        }
        const std::function<void()> replace = replacementFor(change, group);
        revokeGmks(change, group);
        replace();
    }
    for (const GroupId& id : exposure.regroups) {
        if (const Regroup& regroup = *change.state().regroup(id); !exposure.groups.contains(regroup.preconfigured())) {
            revokeKeysInUse(change, id);
            rekeyRegroup(change, regroup);
        }
    }
}

} // namespace muster::site
