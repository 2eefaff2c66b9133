#pragma once

#include "model/site_state.h"

/// Who has which handset now. Users sign in on a handset in turn, and each has a `Radio` record for it.
namespace muster {

/// Whether the radio counts towards its member's state. One that is signed in on does so while it is on line, and
/// afterwards until the member logs off, takes another handset, or another member takes this one.
bool isInUse(const SiteState& state, const Radio& radio);
QList<const Radio*> radiosInUse(const SiteState& state, const UserId& user);

inline constexpr std::chrono::days lifeOfUnusedEnrolment{30};

/// Its enrolment file was not used in time. Nothing records that, so a clock that was wrong for a while does no harm.
bool hasRunOut(const Radio& radio, Instant now);
/// Whether the user has a radio in use, or an enrolment file that may yet be used, other than `apartFrom`.
bool hasRadio(const SiteState& state, const UserId& user, Instant now, RadioNumber apartFrom = {});

/// The records of other users on the handsets that this user was the last to have. Such a handset may still have their
/// keys.
QList<const Radio*> earlierUsesOfHandsets(const SiteState& state, const UserId& user);

/// Some connected radio of the user is affiliated to the group, or to a constituent of the regroup. A user regroup
/// affiliates its members by itself.
bool isAffiliated(const SiteState& state, const UserId& user, const GroupId& id);

} // namespace muster
