#pragma once

#include "site/ledger/ledger.h"

namespace muster::site {

/// What a regroup is made of.
struct Parties {
    QList<GroupId> groups;
    QList<UserId> users;
    QList<PartnerGroup> partnerGroups;

    bool isEmpty() const { return groups.isEmpty() && users.isEmpty() && partnerGroups.isEmpty(); }
    /// `wanted` if it is given. Throws `InvalidValue` if that cannot span domains and must.
    Keying keying(std::optional<Keying> wanted) const;
    QString text(const SiteState& state) const;
};

/// Each once, and at least one. `either` may name groups and users alike.
Parties findParties(const Ledger& ledger, QStringList groups, QStringList users, const QStringList& either = {});

} // namespace muster::site
