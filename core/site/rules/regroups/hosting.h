#pragma once

#include "documents/sip/partner_note.h"
#include "documents/xcap/gmop.h"
#include "mikey/opener.h"
#include "site/ledger/change.h"

/// This site as the partner in another's temporary group (TS 33.180 clause 7.3.3.3). The keys that come are ordinary
/// keys from then on, so delivery seals them anew to each member under this GMS's signature.
namespace muster::site {

/// Throws `NotFound` unless the group is shared with the primary, and `Forbidden` if it cannot join.
void requireMayJoin(const Ledger& ledger, const Partner& primary, const GroupId& group, const GroupId& temporaryGroup);

/// `keys` are those of the notification, opened. Also throws `InvalidKey`, `DuplicateKey` or `RevokedKey`.
void takeNotification(Change& change, const Partner& primary, const GroupId& group,
                      const documents::GmopRequest& notification, const std::vector<mikey::OpenedMessage>& keys);
/// With the last of its groups, the regroup ends here.
void leaveHostedRegroup(Change& change, Regroup regroup, const GroupId& group);

std::vector<documents::SharedGroups::Group> groupsSharedWith(const SiteState& state, const Partner& partner);
/// For each of the primary's temporary groups that has an exposed key.
std::vector<documents::NewKeyRequest> wishesFor(const SiteState& state, const Partner& primary);

} // namespace muster::site
