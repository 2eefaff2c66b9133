#pragma once

#include "model/site_state.h"

namespace muster {

QSet<UserId> membersOf(const SiteState& state, const Regroup& regroup);
bool isMember(const SiteState& state, const Regroup& regroup, const UserId& user);

/// Of a group, a regroup or the owner of signalling keys.
QSet<UserId> membersOfEither(const SiteState& state, const GroupId& id);
bool isMemberOfEither(const SiteState& state, const GroupId& id, const UserId& user);
/// A temporary group goes by the rights in its constituents, and any other regroup by its preconfigured group's.
bool isReceiveOnlyInEither(const SiteState& state, const GroupId& id, const UserId& user);
/// In a regroup, the highest that the user has in its constituents.
int priorityInEither(const SiteState& state, const GroupId& id, const UserId& user);

/// What has keys that rotate, as a group: a group itself, a live temporary group, or the owner of a MuSiK.
std::optional<Group> groupWithKeys(const SiteState& state, const GroupId& id);
/// All such that should have keys, but for the groups themselves.
QList<GroupId> otherOwnersOfKeys(const SiteState& state);
/// The live temporary groups.
QList<const Regroup*> temporaryGroupsOf(const SiteState& state);

/// The live regroups that the user is a member of.
QList<const Regroup*> regroupsOf(const SiteState& state, const UserId& user);
/// The live regroups that take their key from this group.
QList<const Regroup*> regroupsOn(const SiteState& state, const GroupId& preconfigured);

/// That of the regroup, or of one of its constituents. Null for none.
const Emergency* emergencyWithin(const SiteState& state, const Regroup& regroup);
/// The emergency that holds the group's key in use: its own, or one within a regroup that rests on it. Null for none.
const Emergency* emergencyHolding(const SiteState& state, const GroupId& group);
/// The groups on whose GMKs the members of this group or regroup depend: first its own or its preconfigured group, and
/// for a regrouped group also that regroup's preconfigured group.
QList<GroupId> groupsKeying(const SiteState& state, const GroupId& id);

/// How many of some users a preconfigured group has as members.
struct Coverage {
    const Group* group = nullptr;
    qsizetype covered = 0;
};

/// Every preconfigured group, best first: one with a key, then the most users covered, then the fewest outsiders.
QList<Coverage> rankPreconfiguredGroups(const SiteState& state, const QSet<UserId>& users);

} // namespace muster
