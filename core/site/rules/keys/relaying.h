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

/// What differs between the two sites, by the partner's own account.
struct Differences {
    /// Marks that it still has, of groups that have left or regroups that have ended.
    QList<documents::XcapPath> stale;
    /// By regroup and group: those that it refused, and would now take.
    QList<std::pair<GroupId, GroupId>> worthAnotherTry;
};

void recordOfferedGroups(Change& change, const Partner& partner, const documents::SharedGroups& account);
/// After that: makes owed again what the partner has lost.
Differences compareWith(Change& change, const Partner& partner, const documents::SharedGroups& account);

/// If those keys have been dealt with, the present ones are owed again.
/// Throws `Forbidden` unless the partner is in the group.
void grantWish(Change& change, const Partner& partner, const documents::NewKeyRequest& wish);

} // namespace muster::site
