#include "site/rules/keys/rekeying.h"

#include "documents/common/dialects.h"
#include "mikey/derivations.h"
#include "model/name_order.h"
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
Instant dateAfterOthers(const Change& change, const KeyOwner& owner, Instant wanted)
{
    Instant date = wanted;
    for (const Key* key : change.state().keysOf(owner)) {
        const bool isKept = key->isLiveOrSuperseded() && !key->retired;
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
    return keySettingsOf(state, key.owner)->format == GroupFormat::Standard &&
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

void addGmks(Change& change, const KeySettings& settings, KeyState state, Instant activates)
{
    const Instant dated = state == KeyState::Active ? dateForActiveKey(change, settings.owner) : activates;
    const auto add = [&](KeyKind kind, auto tag) {
        const auto secret = change.random().secret<mikey::SymmetricKey>();
        Key key = nextKey(change, settings.owner, kind, unusedKeyId(change, static_cast<mikey::Purpose>(tag)));
        key.state = state;
        key.activates = activates;
        key.dated = dated;
        key.expires = expiryAfter(settings, activates + settings.rotationInterval);
        putKey(change, key, secret, mikey::freshRand(change.random()));
    };
    if (settings.owner.isMusik()) {
        add(KeyKind::Musik, mikey::Purpose::Musik);
    } else if (settings.splitKeys) {
        add(KeyKind::Gmk, mikey::DraftPurpose::SrtpOnly);
        add(KeyKind::Floor, mikey::DraftPurpose::SrtcpOnly);
    } else {
        add(KeyKind::Gmk, mikey::Purpose::Gmk);
    }
}

// The members of a partner's temporary group keep its exposed key until a new one comes: silence would be worse than a
// listener.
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
std::function<void()> replacementFor(Change& change, const KeyOwner& owner)
{
    const Key* successor = change.state().scheduledKey(owner);
    return [&change, owner, hasKey = change.state().activeKey(owner) != nullptr,
            planned = successor != nullptr ? std::optional(successor->activates) : std::nullopt] {
        if (hasKey) {
            rotateGmk(change, owner);
        } else if (planned) {
            scheduleGmk(change, owner, *planned);
        }
    };
}

void rekeyRegroupsOn(Change& change, const KeyOwner& owner)
{
    for (const Regroup* regroup : regroupsOn(change.state(), owner)) {
        rekeyRegroup(change, *regroup);
    }
}

void revokeAndReplaceSparing(Change& change, const Exposure& exposure, const QSet<GroupId>& spared)
{
    for (const KeyOwner& owner : exposure.groups) {
        if (isKeyedByPartner(change.state(), owner.group())) {
            askPrimaryFor(change, owner.group(), Remedy::Revoke);
            continue;
        }
        const std::function<void()> replace = replacementFor(change, owner);
        revokeGmks(change, owner, spared);
        replace();
    }
    for (const GroupId& id : exposure.regroups) {
        if (const Regroup& regroup = *change.state().regroup(id); !exposure.groups.contains(regroup.preconfigured())) {
            revokeKeysInUse(change, id);
            rekeyRegroup(change, regroup);
        }
    }
}

} // namespace

Instant dateForActiveKey(const Change& change, const KeyOwner& owner)
{
    return dateAfterOthers(change, owner, std::chrono::floor<std::chrono::seconds>(change.now()) - backdating);
}

std::optional<Instant> expiryAfter(const KeySettings& settings, Instant replaced)
{
    if (settings.rotationInterval == std::chrono::seconds::zero()) {
        return std::nullopt;
    }
    return std::chrono::ceil<std::chrono::seconds>(replaced) +
           std::max<std::chrono::seconds>(settings.rotationInterval / 4, keyOverlap);
}

void setExpiry(Change& change, const KeyOwner& owner, KeyState state, std::optional<Instant> expiry)
{
    const Key* held = change.state().keyIn(state, owner);
    // A device that has loaded an export cannot be told of an earlier expiry.
    if (held != nullptr && !change.state().exportsOf(held->number).empty() &&
        expiry.value_or(Instant::max()) < held->expires.value_or(Instant::max())) {
        return;
    }
    if (held != nullptr && held->expires != expiry && isHeldUnchangeably(change.state(), *held)) {
        replaceUnchangeable(change, *held);
        // The new key has its whole interval before it.
        if (expiry) {
            expiry = std::max(expiry, change.state().keyIn(state, owner)->expires);
        }
    }
    for (const Key* key : keysIn(state, change.state(), owner)) {
        if (Key revised = *key; std::exchange(revised.expires, expiry) != expiry) {
            ++revised.edition;
            change.put(revised);
        }
    }
}

void rotateGmk(Change& change, const KeyOwner& owner)
{
    supersedeActiveKeys(change, owner, change.now());
    withdrawSuccessor(change, owner);
    addGmks(change, *keySettingsOf(change.state(), owner), KeyState::Active, change.now());
    retireKeysThatOutrank(change, *change.state().activeKey(owner));
    rekeyRegroupsOn(change, owner);
}

void scheduleGmk(Change& change, const KeyOwner& owner, Instant activates)
{
    const KeySettings record = *keySettingsOf(change.state(), owner);
    withdrawSuccessor(change, owner);
    if (const Key* active = change.state().activeKey(owner);
        active != nullptr && active->expires && *active->expires < activates + keyOverlap / 2) {
        setExpiry(change, owner, KeyState::Active, expiryAfter(record, activates));
    }
    // A key's message has whole seconds.
    addGmks(change, record, KeyState::Scheduled,
            dateAfterOthers(change, owner, std::chrono::ceil<std::chrono::seconds>(activates)));
}

void activateSuccessor(Change& change, const KeyOwner& owner)
{
    supersedeActiveKeys(change, owner, change.state().scheduledKey(owner)->activates);
    for (const Key* successor : keysIn(KeyState::Scheduled, change.state(), owner)) {
        Key active = *successor;
        active.state = KeyState::Active;
        change.put(active);
        retireKeysThatOutrank(change, active);
    }
    rekeyRegroupsOn(change, owner);
}

void withdrawSuccessor(Change& change, const KeyOwner& owner)
{
    const SiteState& state = change.state();
    for (const Key* successor : keysIn(KeyState::Scheduled, state, owner)) {
        change.warn(QString("The key that was to take over in %1 at %2 is withdrawn.")
                        .arg(state.nameOf(owner), timeText(successor->activates)));
        endKey(change, *successor, KeyState::Revoked, change.now());
        // A radio that has the successor will leave the active key for it, until it has heard of this.
        const Key* active = state.keyIn(KeyState::Active, owner, successor->kind == KeyKind::Floor);
        for (const auto& [radio, sent] : state.holdingsOf(successor->number)) {
            if (const Holding* holding = active != nullptr ? state.holding(active->number, radio) : nullptr) {
                markOutdated(change, *holding);
            }
        }
    }
}

int revokeGmks(Change& change, const KeyOwner& owner, const QSet<GroupId>& spared)
{
    const auto count = static_cast<int>(std::ranges::count_if(change.state().keysOf(owner), &Key::isLiveOrSuperseded));
    withdrawSuccessor(change, owner);
    revokeKeysInUse(change, owner);
    for (const Regroup* regroup : regroupsOn(change.state(), owner)) {
        if (!spared.contains(regroup->id)) {
            revokeKeysInUse(change, regroup->id);
        }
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

void revokeKeysInUse(Change& change, const KeyOwner& owner)
{
    for (const Key* key : change.state().keysOf(owner)) {
        if (key->isLiveOrSuperseded()) {
            endKey(change, *key, KeyState::Revoked, change.now());
        }
    }
}

void replaceKeys(Change& change, const Exposure& exposure)
{
    const SiteState& state = change.state();
    for (const KeyOwner& owner : exposure.groups) {
        if (isKeyedByPartner(state, owner.group())) {
            askPrimaryFor(change, owner.group(), Remedy::Replace);
        } else {
            replacementFor(change, owner)();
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
    revokeAndReplaceSparing(change, exposure, {});
}

void shutOut(Change& change, const Exposure& had, Exposure left)
{
    QSet<GroupId> spared;
    QStringList names;
    for (const KeyOwner& owner : had.groups) {
        for (const Regroup* regroup : regroupsOn(change.state(), owner)) {
            left.regroups.remove(regroup->id);
            // This site has no record of who was sent the seed of an upstream server's regroup, and a revocation in
            // the draft format cannot name the regroups that it spares.
            if (regroup->keying() == Keying::Seeded && !regroup->isUpstream() &&
                change.state().group(owner.group())->format == GroupFormat::Standard &&
                !had.regroups.contains(regroup->id)) {
                spared.insert(regroup->id);
                names.append(regroup->name);
            }
        }
    }
    revokeAndReplaceSparing(change, had, spared);
    left.groups.subtract(had.groups);
    replaceKeys(change, left);
    if (!names.isEmpty()) {
        std::ranges::sort(names, comesBefore);
        change.warn(
            QString(
                "A GMK under %1 is revoked, so %2 a new seed. The old one was not exposed, and has the usual overlap.")
                .arg(listed(names, names.size()), names.size() > 1 ? "each gets" : "it gets"));
    }
}

} // namespace muster::site
