#include "site/rules/keys/key_records.h"

#include "base/byte_reader.h"
#include "mikey/derivations.h"
#include "site/ledger/past.h"
#include "site/ledger/secret_names.h"
#include "site/rules/keys/holdings.h"

namespace muster::site {

quint32 unusedKeyId(const Change& change, mikey::Purpose tag)
{
    const Past past(change.ledger().storage().custody());
    for (;;) {
        const quint32 id = mikey::KeyId::fresh(tag, change.random()).value();
        // A CSK is not on record, and is known by its radio. Any other ID names one key for good.
        if (!change.state().isKeyIdTaken(id) && (tag == mikey::Purpose::Csk || !past.keyWithId(id))) {
            return id;
        }
    }
}

Key nextKey(Change& change, const KeyOwner& owner, KeyKind kind, quint32 id)
{
    const QList<const Key*> earlier = change.state().keysOf(owner);
    return {.number = change.nextKeyNumber(),
            .owner = owner,
            .kind = kind,
            .id = id,
            .ordinal = earlier.isEmpty() ? 1 : earlier.last()->ordinal + (kind == KeyKind::Floor ? 0 : 1),
            .created = change.now(),
            .activates = change.now()};
}

void putKey(Change& change, Key key, const mikey::SymmetricKey& secret, const mikey::Rand& rand)
{
    key.checkValue = QString::fromStdString(mikey::checkValue(secret.reveal()));
    putKeyAndRand(change, secrets::of(key.number), secret, rand);
    change.put(key);
}

void putKeyAndRand(Change& change, const QString& name, const mikey::SymmetricKey& secret, const mikey::Rand& rand)
{
    crypto::SecretBytes stored(secret.reveal());
    stored.append(rand);
    change.putSecret(name, std::move(stored));
}

media::SignallingKey keyAndRandOf(const Ledger& ledger, const QString& name, quint32 id)
{
    const crypto::SecretBytes stored = ledger.storage().secret(name);
    ByteReader reader(stored.reveal(), "A stored key");
    return {mikey::SymmetricKey(reader.take(mikey::SymmetricKey::size)), mikey::KeyId(id),
            mikey::randFrom(reader.takeRest())};
}

media::SignallingKey secretOf(const Ledger& ledger, const Key& key)
{
    return keyAndRandOf(ledger, secrets::of(key.number), key.id);
}

mikey::RgkSeed seedOf(const Ledger& ledger, KeyNumber key)
{
    return mikey::RgkSeed(ledger.storage().secret(secrets::of(key)).reveal());
}

media::MediaKey mediaKeyOf(const Ledger& ledger, const Key& key)
{
    const Key& gmk = key.restsOnGmk() ? *ledger.state().key(key.base) : key;
    const media::SignallingKey secret = secretOf(ledger, gmk);
    const mikey::Gmk master(secret.key.reveal());
    if (key.kind != KeyKind::Seed) {
        return {master, mikey::GmkId(gmk.id), secret.rand};
    }
    const mikey::Rgk rgk =
        mikey::deriveRgk(master, seedOf(ledger, key.number), mikey::GmkId(gmk.id), key.owner.group().utf8());
    return {mikey::Gmk(rgk.reveal()), mikey::GmkId(key.id), secret.rand};
}

QList<const Key*> keysIn(KeyState wanted, const SiteState& state, const KeyOwner& owner)
{
    QList<const Key*> keys = state.keysOf(owner);
    keys.removeIf([wanted](const Key* key) { return key->state != wanted; });
    return keys;
}

// A GMK's secret is kept, because revoking means sending it again. A seed is never sent again.
void endKey(Change& change, const Key& key, KeyState state, Instant when)
{
    Key ended = key;
    ended.state = state;
    ended.ended = when;
    change.put(ended);
    if (key.restsOnGmk()) {
        eraseSecretOf(change, key);
    }
    // A radio that may have ignored the retirement of a GMK is told once more, now that it matters.
    if (state == KeyState::Revoked && key.retired && key.kind != KeyKind::Musik) {
        for (const auto holdings = change.state().holdingsOf(key.number); const auto& [radio, holding] : holdings) {
            if (holding.state == HoldingState::Unproven) {
                markOutdated(change, holding);
            }
        }
    }
}

void retireKey(Change& change, const Key& key)
{
    if (!key.retired) {
        Key retired = key;
        retired.retired = true;
        change.put(retired);
    }
}

void supersedeActiveKeys(Change& change, const KeyOwner& owner, Instant when)
{
    for (const Key* active : keysIn(KeyState::Active, change.state(), owner)) {
        endKey(change, *active, KeyState::Superseded, when);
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
