#pragma once

#include "model/group_key_status.h"
#include "model/owed.h"

/// Temporary groups that span domains.
namespace muster {

/// The whole truth about the temporary group: its live keys, and the revoked ones that the partner may have.
Owed owedToPartner(const SiteState& state, const Relay& relay);
/// The partner has answered for all of that.
bool isRelayed(const SiteState& state, const Relay& relay);
MemberKeyState keyStateOf(const SiteState& state, const Relay& relay);

/// It is a live temporary group whose keys a partner makes.
bool isKeyedByPartner(const SiteState& state, const GroupId& id);
/// The keys of such a group for which its primary has yet to provide the remedy.
QList<const Key*> exposedKeysOf(const SiteState& state, const GroupId& regroup);

/// How many answers about this regroup are still to come from partners that can be reached.
int awaitedFromPartners(const SiteState& state, const GroupId& regroup);

} // namespace muster
