#pragma once

#include "model/exposure.h"
#include "model/key_use.h"
#include "model/membership.h"
#include "site/rules/keys/key_records.h"

/// Making, replacing and revoking keys. These only change what radios are owed; delivery does the rest.
namespace muster::site {

/// The activation to state for a key that takes over now: a little in the past, but after that of each earlier key that
/// radios are meant to hold. Right after a scheduled key has taken over, that can be a second or two ahead.
Instant dateForActiveKey(const Change& change, const KeyOwner& owner);

/// When a key of the group expires that is to be replaced at that time: late enough for radios to go on talking while
/// the site is off for a part of the interval. Nothing if the group never rotates.
std::optional<Instant> expiryAfter(const KeySettings& settings, Instant replaced);
/// Of the group's keys in that state. Radios are sent them again, unless nothing changes. If a radio that has one
/// would refuse the change, they are replaced by keys that last at least as long. The expiry of an exported key
/// never moves earlier.
void setExpiry(Change& change, const KeyOwner& owner, KeyState state, std::optional<Instant> expiry);

// With split keys, "a GMK" is always both. The owner is any that `keySettingsOf` knows, so it may also be a MuSiK.

/// A fresh GMK, active at once, which supersedes the last and any successor. Each regroup on the group follows.
void rotateGmk(Change& change, const KeyOwner& owner);
/// A fresh GMK that goes out now and takes over then, in place of any other successor.
void scheduleGmk(Change& change, const KeyOwner& owner, Instant activates);
/// The scheduled GMK takes over. Each regroup on the group follows.
void activateSuccessor(Change& change, const KeyOwner& owner);
/// Revokes the scheduled GMK, if there is one.
void withdrawSuccessor(Change& change, const KeyOwner& owner);

/// Revokes each of the group's keys that is in use, and the regroups' keys that rest on them. Returns how many of the
/// group's own there were. The seeds of the `spared` regroups stay as they are.
int revokeGmks(Change& change, const KeyOwner& owner, const QSet<GroupId>& spared = {});

/// Gives the regroup a new key on the preconfigured group's active GMK, or leaves it with none if there is no GMK.
void rekeyRegroup(Change& change, const Regroup& regroup, const std::optional<mikey::RgkSeed>& seed = {});
/// Revokes the owner's keys, and not those of regroups that rest on them. A regroup's seeds are erased.
void revokeKeysInUse(Change& change, const KeyOwner& owner);

// For a key that a partner makes, both of these mark it as exposed, and the partner is asked.

/// Replaces each exposed key once, and warns of the inherited regroups that no new key can close.
void replaceKeys(Change& change, const Exposure& exposure);

/// Revokes each exposed key, and replaces it once.
void revokeAndReplace(Change& change, const Exposure& exposure);

/// Revokes and replaces what the radios of some users had, and replaces what is only in `left`. A seeded regroup whose
/// seed they never had gets a new one with the usual overlap, and is named in a warning.
void shutOut(Change& change, const Exposure& had, Exposure left = {});

} // namespace muster::site
