#pragma once

#include "model/site_state.h"

/// The owners of signalling keys. They stand where a key has its group, and no MC ID can be taken for one.
namespace muster {

/// Every user is a member of it.
GroupId defaultMusikOwner();
/// It has the members of that group.
GroupId musikOwnerFor(const GroupId& group);
bool isMusikOwner(const GroupId& id);
/// The reverse of `musikOwnerFor`; null for any other ID.
GroupId groupSegregatedBy(const GroupId& owner);
/// Those that should have a key: the default while there is a bearer, and then each segregated group's, by name.
QList<GroupId> musikOwnersOf(const SiteState& state);

GroupId cskOwnerFor(RadioNumber radio, Service service);
RadioNumber radioOfCskOwner(const GroupId& owner);
/// Owns no key, and stands for all CSKs where states are shown. Every user is a member of it.
GroupId everyCsk();
bool isCskOwner(const GroupId& id);

} // namespace muster
