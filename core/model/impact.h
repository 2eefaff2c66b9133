#pragma once

#include "model/site_state.h"

namespace muster {

/// What some edits mean for radios and consoles. `state` is the state after them.
struct Impact {
    Impact(const SiteState& state, const std::vector<Edit>& edits);

    /// Owners whose keys changed, so that any member may be owed something.
    QSet<KeyOwner> rekeyed;
    /// Groups and regroups that were made, changed or ended, or that gained or lost members.
    QSet<KeyOwner> reshaped;
    /// Owners under whose key a radio check was asked for.
    QSet<KeyOwner> checked;
    /// Owners whose keys some radios must be sent again.
    QSet<KeyOwner> resent;
    /// Owners that a console would now show differently, for whatever reason.
    QSet<KeyOwner> shown;
    /// Users whose profile or group documents changed.
    QSet<UserId> reprofiled;
    /// Radios whose connection must end: they are void or gone, or have just been bound to one device.
    QSet<RadioNumber> barred;
    /// Users that a console would now show differently: they, their radios or their groups changed.
    QSet<UserId> shownUsers;
    bool operatorsChanged = false;
    /// Any connected radio may be owed a bearer announcement.
    bool bearersChanged = false;
};

} // namespace muster
