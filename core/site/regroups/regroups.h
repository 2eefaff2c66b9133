#pragma once

#include "api/regroup_requests.h"
#include "mikey/keys.h"
#include "site/ledger/change.h"

namespace muster::site {

struct Parties {
    QList<GroupId> groups;
    QList<UserId> users;

    QString text(const SiteState& state) const;
};

/// Each once, and at least one. `either` may name groups and users alike.
Parties findParties(const Ledger& ledger, QStringList groups, QStringList users, const QStringList& either = {});

/// The one way in which a regroup starts, for dispatchers and radios alike. Without a name or an ID it is given one.
/// Throws `AlreadyExists` or `AlreadyRegrouped`.
const Regroup& startRegroup(Change& change, Regroup regroup, const std::optional<mikey::RgkSeed>& seed = {});
void stopRegroup(Change& change, const Regroup& regroup);

api::RegroupReport createRegroup(Change& change, const api::RegroupCreate& asked);
api::RegroupReport addToRegroup(Change& change, const api::RegroupAdd& request);
void removeFromRegroup(Change& change, const api::RegroupRemove& request);
void reseedRegroup(Change& change, const api::RegroupReseed& request);
void endRegroup(Change& change, const api::RegroupEnd& request);

} // namespace muster::site
