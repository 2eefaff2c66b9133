#pragma once

#include "model/site_state.h"

/// Who may still talk with a key. It is worked out from the records each time, and a revoked key counts too: a radio
/// that is off has not heard of the revocation. For the same reason a former member counts as a member.
namespace muster {

/// How long radios go on listening with a key after its successor became active.
inline constexpr std::chrono::minutes keyOverlap{10};

/// The key is live or in its overlap, or a member or a partner may still talk with it.
bool isInUse(const SiteState& state, const Key& key, Instant now);

/// A member's radio may have the key, has not moved to a later one that became active, and has not seen it expire.
bool mayTalkWith(const SiteState& state, const Radio& radio, const Key& key, Instant now);
/// The key was exported for a member, has not expired, and no later one has been exported for that member. No radio's
/// answer ends this, since the file may have been loaded into any device.
bool mayTalkFromExport(const SiteState& state, const UserId& user, const Key& key, Instant now);

/// The members who may still talk with the key, if the lost radio has it.
QSet<UserId> stragglersOf(const SiteState& state, const LostKey& lost, Instant now);
/// The members who may still talk with the key, by a radio or from an export.
QSet<UserId> whoMayTalkWith(const SiteState& state, const Key& key, Instant now);

/// The stragglers of all the keys of that lock-out, by the keys' owners.
std::map<KeyOwner, QSet<UserId>> stragglersByGroup(const SiteState& state, const LockOut& lockOut, Instant now);

} // namespace muster
