#pragma once

#include "documents/sip/partner_note.h"
#include "documents/xcap/xcap_path.h"
#include "site/ledger/change.h"

/// This site as the primary of a temporary group that has partners' groups in it.
namespace muster::site {

void addRelays(Change& change, const Regroup& regroup, const QList<PartnerGroup>& groups);

/// To be committed before the keys leave.
void markRelaySent(Change& change, Relay relay);
void markRelayed(Change& change, Relay relay, const Owed& owed);
/// The partner has been sent the key, and no longer counts as in the group. So the key is revoked and replaced.
void markRelayRefused(Change& change, Relay relay, const Reason& reason);
/// The partner has passed a new check.
void markRelayReadmitted(Change& change, Relay relay);

/// What differs between the two sites, going by what the partner reports.
struct Differences {
    /// Regroup marks that the partner still has, of groups that have left or regroups that have ended.
    QList<documents::XcapPath> stale;
    /// By regroup and group: the relays that the partner refused, and would now take.
    QList<std::pair<GroupId, GroupId>> worthAnotherTry;
};

void recordOfferedGroups(Change& change, const Partner& partner, const documents::SharedGroups& account);
/// Call it after `recordOfferedGroups`. Keys that the partner has lost are owed to it again.
Differences compareWith(Change& change, const Partner& partner, const documents::SharedGroups& account);

/// Replaces or revokes the keys that a partner reports as exposed. If they have been replaced already, the partner is
/// sent the present keys again.
/// Throws `Forbidden` unless the partner is in the group.
void grantWish(Change& change, const Partner& partner, const documents::NewKeyRequest& wish);

} // namespace muster::site
