#include "site/keys/key_rules.h"

#include "base/byte_reader.h"
#include "mikey/derivations.h"
#include "model/membership.h"
#include "site/ledger/secret_names.h"

namespace muster::site {
namespace {

// GMKs and RGKs share tag 0, and a radio finds either by its ID alone.
quint32 unusedKeyId(const Change& change)
{
    for (;;) {
        const quint32 id = mikey::GmkId::fresh(mikey::Purpose::Gmk, change.random()).value();
        if (!change.state().isKeyIdTaken(id)) {
            return id;
        }
    }
}

Key nextKey(Change& change, const GroupId& owner, KeyKind kind)
{
    const QList<const Key*> earlier = change.state().keysOf(owner);
    return {.number = change.nextKeyNumber(),
            .owner = owner,
            .kind = kind,
            .id = unusedKeyId(change),
            .ordinal = earlier.isEmpty() ? 1 : earlier.last()->ordinal + 1,
            .created = change.now(),
            .activates = change.now()};
}

// A GMK's secret is kept, because revoking means sending it again. A seed is never sent again.
void endKey(Change& change, const Key& key, KeyState state)
{
    Key ended = key;
    ended.state = state;
    ended.ended = change.now();
    change.put(ended);
    if (key.kind != KeyKind::Gmk) {
        eraseSecretOf(change, key);
    }
}

void supersedeActiveKey(Change& change, const GroupId& owner)
{
    if (const Key* active = change.state().activeKey(owner)) {
        endKey(change, *active, KeyState::Superseded);
    }
}

int revokeKeysInUse(Change& change, const GroupId& owner)
{
    int count = 0;
    for (const Key* key : change.state().keysOf(owner)) {
        if (key->isInUse()) {
            endKey(change, *key, KeyState::Revoked);
            ++count;
        }
    }
    return count;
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

void rotateGmk(Change& change, const GroupId& group)
{
    supersedeActiveKey(change, group);

    const auto gmk = change.random().secret<mikey::Gmk>();
    Key key = nextKey(change, group, KeyKind::Gmk);
    key.checkValue = QString::fromStdString(mikey::checkValue(gmk.reveal()));
    crypto::SecretBytes stored(gmk.reveal());
    stored.append(mikey::freshRand(change.random()));
    change.putSecret(secrets::of(key.number), std::move(stored));
    change.put(key);

    for (const Regroup* regroup : regroupsOn(change.state(), group)) {
        rekeyRegroup(change, *regroup);
    }
}

int revokeGmks(Change& change, const GroupId& group)
{
    const int count = revokeKeysInUse(change, group);
    for (const Regroup* regroup : regroupsOn(change.state(), group)) {
        revokeRegroupKeys(change, regroup->id);
    }
    return count;
}

void rekeyRegroup(Change& change, const Regroup& regroup, const std::optional<mikey::RgkSeed>& seed)
{
    supersedeActiveKey(change, regroup.id);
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
        // A group that was deliberately left without a key stays so.
        if (state.activeKey(group) != nullptr) {
            rotateGmk(change, group);
        }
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
