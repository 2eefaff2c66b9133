#pragma once

#include "api/regroup_requests.h"
#include "mikey/keys.h"
#include "site/ledger/change.h"

namespace muster::site {

/// What the partners have said to a regroup before it is made.
struct PartnerAnswers {
    /// As they were asked about it.
    api::GroupRef regroup;
    /// Why each of these groups must be left out, as a lower-case phrase.
    QHash<GroupId, QString> refusals;
};

/// The one way in which a regroup starts, for dispatchers and radios alike. Without a name or an ID it is given one.
/// Throws `AlreadyExists` or `AlreadyRegrouped`.
const Regroup& startRegroup(Change& change, Regroup regroup, const std::optional<mikey::RgkSeed>& seed = {});
/// For an operator or a radio. Throws `Conflict` in an emergency, or if a partner has made it.
void stopRegroup(Change& change, const Regroup& regroup);
/// Ends it whatever is going on in it.
void dissolveRegroup(Change& change, const Regroup& regroup);

api::RegroupReport createRegroup(Change& change, const api::RegroupCreate& asked, const PartnerAnswers& answers);
api::RegroupReport addToRegroup(Change& change, const api::RegroupAdd& request, const PartnerAnswers& answers);
void removeFromRegroup(Change& change, const api::RegroupRemove& request);
void reseedRegroup(Change& change, const api::RegroupReseed& request);
void endRegroup(Change& change, const api::RegroupEnd& request);

} // namespace muster::site
