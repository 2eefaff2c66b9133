#pragma once

#include "api/requests/group_requests.h"
#include "api/requests/settings_requests.h"
#include "model/exposure.h"
#include "site/ledger/change.h"

namespace muster::site {

/// Checks name and ID, and gives the group its first GMK. Without an ID it gets one made from its name.
const Group& addGroup(Change& change, Group group);
/// Returns what it changed, each as the rest of a sentence about the group.
QStringList reviseGroup(Change& change, const GroupId& id, const api::GroupChange& request);

/// Returns those who were not members already. Follow it with `rekeyForNewcomers`.
QList<UserId> addMembers(Change& change, const GroupId& group, const QList<UserId>& users);
/// For users who have just left the group.
void warnOfRegroupsLost(Change& change, const Group& group, const QList<UserId>& users);
/// Gives a new key to each group that has gained a member in this change and is set to rekey then, and to its
/// regroup and its own MuSiK: once, however many have joined.
void rekeyForNewcomers(Change& change);

void createGroup(Change& change, const api::GroupCreate& request);
void changeGroup(Change& change, const api::GroupChange& request);
void deleteGroup(Change& change, const api::GroupDelete& request);
void addToGroup(Change& change, const api::GroupAdd& request);
void removeFromGroup(Change& change, const api::GroupRemove& request);

// What an operator can order for a group's keys.

void rotateGroup(Change& change, const api::GroupRotate& request);
void revokeGroup(Change& change, const api::GroupRevoke& request);
void checkGroup(Change& change, const api::GroupCheck& request);
/// Also for the owner of a MuSiK.
void askRadioCheck(Change& change, const KeyOwner& id);

void gatherEveryone(Change& change, const api::GroupOfEveryone& request);

} // namespace muster::site
