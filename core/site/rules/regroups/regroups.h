#pragma once

#include "api/requests/regroup_requests.h"
#include "mikey/keys.h"
#include "site/ledger/change.h"

namespace muster::site {

/// What the partners have said to a regroup before it is made.
struct PartnerAnswers {
    /// The ID and name under which the partners were asked about it.
    api::GroupRef regroup;
    /// Why each of these groups must be left out.
    QHash<GroupId, Reason> refusals;
};

/// On what terms a regroup that rests on a preconfigured group is requested at an upstream server.
struct UpstreamTerms {
    /// Empty if there is none.
    QString server;
    /// Nothing unless the server has declared seeds.
    std::optional<mikey::RgkSeed> seed;
};

/// The one way in which a regroup starts, for dispatchers and radios alike. Without a name or an ID it is given one.
/// Throws `AlreadyExists` or `AlreadyRegrouped`.
const Regroup& startRegroup(Change& change, Regroup regroup, const std::optional<mikey::RgkSeed>& seed = {});
/// For an operator or a radio. Throws `Conflict` in an emergency, or if a partner has made it; and
/// `Forbidden` if it was requested upstream.
void stopRegroup(Change& change, const Regroup& regroup);
/// Ends it whatever is going on in it.
void dissolveRegroup(Change& change, const Regroup& regroup);

api::RegroupReport createRegroup(Change& change, const api::RegroupCreate& asked, const PartnerAnswers& answers);
/// It only records the regroup. Asking the server is the caller's business, as it is for `endRegroup`.
api::RegroupReport createRegroupOn(Change& change, const api::RegroupCreate& asked, const PartnerAnswers& answers,
                                   const UpstreamTerms& upstream);
api::RegroupReport addToRegroup(Change& change, const api::RegroupAdd& request, const PartnerAnswers& answers);
void removeFromRegroup(Change& change, const api::RegroupRemove& request);
void reseedRegroup(Change& change, const api::RegroupReseed& request);
void endRegroup(Change& change, const api::RegroupEnd& request);

} // namespace muster::site
