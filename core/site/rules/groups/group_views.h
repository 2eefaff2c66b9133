#pragma once

#include "api/requests/group_requests.h"
#include "api/requests/regroup_requests.h"
#include "api/requests/site_requests.h"
#include "model/membership.h"
#include "site/ledger/ledger.h"

/// What operators see of groups and regroups.
namespace muster::site {

api::KeyView keyView(const Key& key);
api::GroupRef groupRef(const SiteState& state, const KeyOwner& owner);
/// `regroup` is null in a group.
api::MemberStatus memberStatus(const Ledger& ledger, const GroupKeyStatus& keyStatus, const Regroup* regroup,
                               const UserId& member);
void sortWorstFirst(QList<api::MemberStatus>& members);
int outsiderCount(const SiteState& state, const Regroup& regroup, const QSet<UserId>& members);
api::GroupSummary groupSummary(const Ledger& ledger, const KeyOwner& owner);
api::GroupStatus groupStatus(const Ledger& ledger, const KeyOwner& owner);

QList<api::GroupSummary> listGroups(const Ledger& ledger, const api::GroupList& request);
QList<api::GroupSummary> listRegroups(const Ledger& ledger, const api::RegroupList& request);
api::GroupStatus showGroup(const Ledger& ledger, const api::GroupStatusRequest& request);
api::GroupStatus showRegroup(const Ledger& ledger, const api::RegroupStatusRequest& request);
api::Progress showProgress(const Ledger& ledger, const api::DeliveryProgress& request);

/// A former member is owed no new key, and a member whose radios have confirmed the new key is a straggler because of
/// an export. The row then says so.
void explainStraggler(const SiteState& state, const KeyOwner& group, const UserId& member, auto& row)
{
    const auto wasExported = [&](const Key* key) { return state.exported(key->number, member) != nullptr; };
    if (!isMemberOfEither(state, group, member)) {
        row.state = HoldingState::Withdrawing;
        row.reasonCode = {ReasonCode::MayHoldRevokedKey};
        row.reason = inEnglish(row.reasonCode);
    } else if (row.state == HoldingState::Confirmed && std::ranges::any_of(state.keysOf(group), wasExported)) {
        row.state = HoldingState::Pending;
        row.reasonCode = {ReasonCode::OldKeyExported};
        row.reason = inEnglish(row.reasonCode);
    }
}

} // namespace muster::site
