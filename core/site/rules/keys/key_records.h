#pragma once

#include "media/signalling.h"
#include "media/voice_streams.h"
#include "site/ledger/change.h"

/// One key with its secret: making, reading, ending and forgetting it.
namespace muster::site {

/// A radio finds a key by its ID alone, and GMKs and RGKs share a tag.
quint32 unusedKeyId(const Change& change, mikey::Purpose tag);
/// Active from now, and not yet on record.
Key nextKey(Change& change, const KeyOwner& owner, KeyKind kind, quint32 id);
/// Stores any key but one that rests on a GMK. The RAND is the same in every message that carries the key, since SRTP
/// keys depend on it.
void putKey(Change& change, Key key, const mikey::SymmetricKey& secret, const mikey::Rand& rand);
media::SignallingKey secretOf(const Ledger& ledger, const Key& key);
/// These two store and read the secret of an SPK, which has no `Key` record.
void putKeyAndRand(Change& change, const QString& name, const mikey::SymmetricKey& secret, const mikey::Rand& rand);
media::SignallingKey keyAndRandOf(const Ledger& ledger, const QString& name, quint32 id);

mikey::RgkSeed seedOf(const Ledger& ledger, KeyNumber key);
/// What members talk with under this key, which must be live: the GMK, or for a seed the RGK.
media::MediaKey mediaKeyOf(const Ledger& ledger, const Key& key);

QList<const Key*> keysIn(KeyState wanted, const SiteState& state, const KeyOwner& owner);
void endKey(Change& change, const Key& key, KeyState state, Instant when);
/// Ends the overlap of a superseded key. It stays in use for as long as a radio may have kept it.
void retireKey(Change& change, const Key& key);
void supersedeActiveKeys(Change& change, const KeyOwner& owner, Instant when);

void eraseSecretOf(Change& change, const Key& key);
void forgetExportsOf(Change& change, const Key& key);
/// Erases the key with its secret, holdings and exports.
void forgetKey(Change& change, const Key& key);

} // namespace muster::site
