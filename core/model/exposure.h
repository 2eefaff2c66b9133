#pragma once

#include "model/site_state.h"

namespace muster {

/// The groups and regroups whose keys somebody may have who should not.
struct Exposure {
    /// Also temporary groups, and the owners of MuSiKs.
    QSet<KeyOwner> groups;
    /// Those that rest on a preconfigured group.
    QSet<GroupId> regroups;

    void add(const Regroup& regroup);
    void unite(const Exposure& other);
};

/// What being in this group gives a member. The regroups that take their key from it follow its GMK by themselves.
Exposure exposureThrough(const SiteState& state, const GroupId& group);

/// What the user's memberships give it now.
Exposure exposureByMembership(const SiteState& state, const UserId& user);

/// Each key still in use that any radio of the user was ever sent, whatever it answered or has dropped since; that was
/// exported for the user; or that an inherited regroup takes from one of those, whether or not the user was invited.
std::map<KeyNumber, ExposedBy> keysExposedTo(const SiteState& state, const UserId& user, Instant now);
/// The owners of those keys that are yet to be revoked.
Exposure exposureOf(const SiteState& state, const UserId& user, Instant now);

} // namespace muster
