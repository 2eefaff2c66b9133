#pragma once

#include "model/site_state.h"

namespace muster {

QSet<UserId> membersOf(const SiteState& state, const Regroup& regroup);
bool isMember(const SiteState& state, const Regroup& regroup, const UserId& user);

/// Of a group, a regroup or the owner of signalling keys.
QSet<UserId> membersOfEither(const SiteState& state, const KeyOwner& owner);
bool isMemberOfEither(const SiteState& state, const KeyOwner& owner, const UserId& user);
/// A temporary group goes by the rights in its constituents, and any other regroup by its preconfigured group's.
bool isReceiveOnlyInEither(const SiteState& state, const GroupId& id, const UserId& user);
/// In a regroup, the highest that the user has in its constituents.
int priorityInEither(const SiteState& state, const GroupId& id, const UserId& user);

/// A group itself, or a live temporary group in the form of a group.
std::optional<Group> groupWithKeys(const SiteState& state, const GroupId& id);

/// How an owner's keys are made and how often they rotate. The fields mean what they do in `Group`.
struct KeySettings {
    KeySettings(const Group& group)
        : owner(group.id),
          service(group.services.value(0)),
          rotationInterval(group.rotationInterval),
          format(group.format),
          splitKeys(group.splitKeys)
    {
    }
    KeySettings(KeyOwner musik, std::chrono::seconds interval) : owner(std::move(musik)), rotationInterval(interval) {}

    KeyOwner owner;
    /// Keys are sealed to each member's ID for it.
    Service service = Service::Mcptt;
    std::chrono::seconds rotationInterval;
    GroupFormat format = GroupFormat::Standard;
    bool splitKeys = false;
};

/// For a group, a live temporary group or a MuSiK. No other owner has keys that rotate by a schedule.
std::optional<KeySettings> keySettingsOf(const SiteState& state, const KeyOwner& owner);
/// The MuSiKs that should have a key: the default while there is a bearer, and then each segregated group's, by name.
QList<KeyOwner> musikOwnersOf(const SiteState& state);
/// Those MuSiKs, and the live temporary groups.
QList<KeyOwner> otherOwnersOfKeys(const SiteState& state);
/// The live temporary groups.
QList<const Regroup*> temporaryGroupsOf(const SiteState& state);

/// The live regroups that the user is a member of.
QList<const Regroup*> regroupsOf(const SiteState& state, const UserId& user);
/// The live regroups that take their key from this group.
QList<const Regroup*> regroupsOn(const SiteState& state, const KeyOwner& preconfigured);

/// The emergency of the regroup, or of one of its constituents. Null for none.
const Emergency* emergencyWithin(const SiteState& state, const Regroup& regroup);
/// The emergency that holds the group's key in use: its own, or one within a regroup that rests on it. Null for none.
const Emergency* emergencyHolding(const SiteState& state, const GroupId& group);
/// The groups on whose GMKs the members of this group or regroup depend: first its own or its preconfigured group, and
/// for a regrouped group also that regroup's preconfigured group.
QList<GroupId> groupsKeying(const SiteState& state, const GroupId& id);

/// The group or regroup in which the alert was raised has been deleted or has ended.
bool hasOutlivedItsGroup(const SiteState& state, const Alert& alert);
/// Where consoles show the alert: where it was raised, or else in the most fitting group of its member, or of the site
/// if the member is in none. Null if the site has no group.
GroupId groupShowing(const SiteState& state, const Alert& alert);

/// How many of some users a preconfigured group has as members.
struct Coverage {
    const Group* group = nullptr;
    qsizetype covered = 0;
};

/// Every preconfigured group, best first: one with a key, then the most users covered, then the fewest outsiders.
QList<Coverage> rankPreconfiguredGroups(const SiteState& state, const QSet<UserId>& users);

} // namespace muster
