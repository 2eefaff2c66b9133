#pragma once

#include "model/membership.h"
#include "site/ledger/change.h"

/// What the passing of time does to a group's keys. It only ever moves a key forward, so a clock that steps back
/// revives none. Keys that were dated by a clock which ran ahead are replaced once it has come back.
namespace muster::site {

/// Throws `InvalidValue` unless it is from a minute to five years, or zero for never.
void requireUsableInterval(std::chrono::seconds interval);

/// When the group's next key takes over, whether or not it has been made. Nothing if none will by itself.
std::optional<Instant> rotationDueOf(const SiteState& state, const KeySettings& settings);

/// Does what is due: sends the next key ahead, activates it, catches up after the site was off, or keeps the key alive
/// during an emergency. Returns when there will next be something to do.
Instant keepSchedule(Change& change, const KeySettings& settings);

/// After the group's interval has changed.
void refitSchedule(Change& change, const KeySettings& settings);
/// After an emergency. A rotation that fell due meanwhile is given some minutes, so that radios change over together.
void resumeSchedule(Change& change, const KeySettings& settings);

} // namespace muster::site
