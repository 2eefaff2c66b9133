#include "site/keys/key_rules.h"

#include "base/byte_reader.h"
#include "mikey/derivations.h"
#include "model/membership.h"
#include "site/ledger/secret_names.h"

namespace muster::site {
namespace {

// GMKs and RGKs share tag 0, and a radio finds either by its ID alone.
quint32 unusedKeyId(const Change& change, mikey::DraftPurpose purpose)
{
    for (;;) {
        const quint32 id = mikey::GmkId::fresh(purpose, change.random()).value();
        if (!change.state().isKeyIdTaken(id)) {
            return id;
        }
    }
}

Key nextKey(Change& change, const GroupId& owner, KeyKind kind, mikey::DraftPurpose purpose = mikey::DraftPurpose::All)
{
    const QList<const Key*> earlier = change.state().keysOf(owner);
    return {.number = change.nextKeyNumber(),
            .owner = owner,
            .kind = kind,
            .id = unusedKeyId(change, purpose),
            .ordinal = earlier.isEmpty() ? 1 : earlier.last()->ordinal + (kind == KeyKind::Floor ? 0 : 1),
            .created = change.now(),
            .activates = change.now()};
}

void addGmks(Change& change, const Group& group, KeyState state, Instant activates)
{
    const auto add = [&](KeyKind kind, mikey::DraftPurpose purpose) {
        const auto gmk = change.random().secret<mikey::Gmk>();
        Key key = nextKey(change, group.id, kind, purpose);
        key.state = state;
        key.activates = activates;
        key.expires = expiryAfter(group, activates + group.rotationInterval);
        key.checkValue = QString::fromStdString(mikey::checkValue(gmk.reveal()));
        crypto::SecretBytes stored(gmk.reveal());
        stored.append(mikey::freshRand(change.random()));
        change.putSecret(secrets::of(key.number), std::move(stored));
        change.put(key);
    };
    add(KeyKind::Gmk, group.splitKeys ? mikey::DraftPurpose::SrtpOnly : mikey::DraftPurpose::All);
    if (group.splitKeys) {
        add(KeyKind::Floor, mikey::DraftPurpose::SrtcpOnly);
    }
}

QList<const Key*> keysIn(KeyState wanted, const SiteState& state, const GroupId& owner)
{
    QList<const Key*> keys = state.keysOf(owner);
    keys.removeIf([wanted](const Key* key) { return key->state != wanted; });
    return keys;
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

// A GMK's secret is kept, because revoking means sending it again. A seed is never sent again.
void endKey(Change& change, const Key& key, KeyState state, Instant when)
{
    Key ended = key;
    ended.state = state;
    ended.ended = when;
    change.put(ended);
    if (!key.isGmk()) {
        eraseSecretOf(change, key);
    }
}

void supersedeActiveKeys(Change& change, const GroupId& owner, Instant when)
{
    for (const Key* active : keysIn(KeyState::Active, change.state(), owner)) {
        endKey(change, *active, KeyState::Superseded, when);
    }
}

void revokeKeysInUse(Change& change, const GroupId& owner)
{
    for (const Key* key : change.state().keysOf(owner)) {
        if (key->isInUse()) {
            endKey(change, *key, KeyState::Revoked, change.now());
        }
    }
}

} // namespace

GmkSecret gmkSecretOf(const Ledger& ledger, KeyNumber key)
{
    const crypto::SecretBytes stored = ledger.secret(secrets::of(key));
    ByteReader reader(stored.reveal(), "A stored GMK");
    return {mikey::Gmk(reader.take(mikey::Gmk::size)), mikey::randFrom(reader.takeRest())};
}

mikey::RgkSeed seedOf(const Ledger& ledger, KeyNumber key)
{
    return mikey::RgkSeed(ledger.secret(secrets::of(key)).reveal());
}

media::MediaKey mediaKeyOf(const Ledger& ledger, const Key& key)
{
    const Key& gmk = key.isGmk() ? key : *ledger.state().key(key.base);
    const GmkSecret secret = gmkSecretOf(ledger, gmk.number);
    if (key.kind != KeyKind::Seed) {
        return {secret.gmk, mikey::GmkId(gmk.id), secret.rand};
    }
    const mikey::Rgk rgk =
        mikey::deriveRgk(secret.gmk, seedOf(ledger, key.number), mikey::GmkId(gmk.id), key.owner.utf8());
    return {mikey::Gmk(rgk.reveal()), mikey::GmkId(key.id), secret.rand};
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
    addGmks(change, *change.state().group(group), KeyState::Active, change.now());
    rekeyRegroupsOn(change, group);
}

void scheduleGmk(Change& change, const GroupId& group, Instant activates)
{
    const Group& record = *change.state().group(group);
    withdrawSuccessor(change, group);
    // A key's message has whole seconds.
    addGmks(change, record, KeyState::Scheduled, std::chrono::ceil<std::chrono::seconds>(activates));
    if (const Key* active = change.state().activeKey(group);
        active != nullptr && active->expires && *active->expires < activates + keyOverlap / 2) {
        setExpiry(change, group, KeyState::Active, expiryAfter(record, activates));
    }
}

void activateSuccessor(Change& change, const GroupId& group)
{
    supersedeActiveKeys(change, group, change.state().scheduledKey(group)->activates);
    for (const Key* successor : keysIn(KeyState::Scheduled, change.state(), group)) {
        Key active = *successor;
        active.state = KeyState::Active;
        change.put(active);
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
                Holding outdated = *holding;
                outdated.edition = Holding::outdated;
                change.put(outdated);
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
        revokeRegroupKeys(change, regroup->id);
    }
    return count;
}

void rekeyRegroup(Change& change, const Regroup& regroup, const std::optional<mikey::RgkSeed>& seed)
{
    supersedeActiveKeys(change, regroup.id, change.now());
    const Key* gmk = change.state().activeKey(regroup.preconfigured);
    if (gmk == nullptr) {
        return;
    }

    Key key = nextKey(change, regroup.id, regroup.keying == Keying::Seeded ? KeyKind::Seed : KeyKind::Inherited);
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

void revokeRegroupKeys(Change& change, const GroupId& regroup)
{
    revokeKeysInUse(change, regroup);
}

void replaceKeys(Change& change, const Exposure& exposure)
{
    const SiteState& state = change.state();
    for (const GroupId& group : exposure.groups) {
        replacementFor(change, group)();
    }
    for (const GroupId& id : exposure.regroups) {
        const Regroup* regroup = state.liveRegroup(id);
        if (regroup == nullptr || exposure.groups.contains(regroup->preconfigured)) {
            continue;
        }
        if (regroup->keying == Keying::Seeded) {
            rekeyRegroup(change, *regroup);
        } else {
            change.warn(QString("%1 uses the GMK of %2, so anybody in that group can still listen to it.")
                            .arg(regroup->name, state.nameOf(regroup->preconfigured)));
        }
    }
}

void revokeAndReplace(Change& change, const Exposure& exposure)
{
    for (const GroupId& group : exposure.groups) {
        const std::function<void()> replace = replacementFor(change, group);
        revokeGmks(change, group);
        replace();
    }
    for (const GroupId& id : exposure.regroups) {
        if (const Regroup& regroup = *change.state().regroup(id); !exposure.groups.contains(regroup.preconfigured)) {
            revokeRegroupKeys(change, id);
            rekeyRegroup(change, regroup);
        }
    }
}

void eraseSecretOf(Change& change, const Key& key)
{
    if (!key.secretErased) {
        Key emptied = key;
        emptied.secretErased = true;
        change.eraseSecret(secrets::of(key.number));
        change.put(emptied);
    }
}

void forgetExportsOf(Change& change, const Key& key)
{
    for (const auto exports = change.state().exportsOf(key.number); const auto& [user, made] : exports) {
        change.erase(made);
    }
}

void forgetKey(Change& change, const Key& key)
{
    for (const auto holdings = change.state().holdingsOf(key.number); const auto& [radio, holding] : holdings) {
        change.erase(holding);
    }
    forgetExportsOf(change, key);
    eraseSecretOf(change, key);
    change.erase(key);
}

} // namespace muster::site
