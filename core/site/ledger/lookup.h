#pragma once

#include "site/ledger/ledger.h"

/// From what a person typed, a name or an MC ID, to a record. What is not there throws `NotFound`, with a hint.
namespace muster::site {

/// In the form in which names are stored.
QString nameIn(const QString& text);

/// Null if there is none. A name that several users share throws `Conflict`.
const User* userCalled(const Ledger& ledger, const QString& text);
/// A group or live regroup; null if there is none.
GroupId groupCalled(const Ledger& ledger, const QString& text);

const User& findUser(const Ledger& ledger, const QString& text);
/// Each once, in the order given.
QList<UserId> findUsers(const Ledger& ledger, const QStringList& texts);
const Group& findGroup(const Ledger& ledger, const QString& text);
/// A group, or a temporary group: see `groupWithKeys`.
Group findGroupWithKeys(const Ledger& ledger, const QString& text);
const Regroup& findRegroup(const Ledger& ledger, const QString& text);
GroupId findGroupOrRegroup(const Ledger& ledger, const QString& text);
/// Also one that has ended or been deleted: a name that nothing has now means the last that had it. Any whole MC ID is
/// taken as it is, and so is the text form of the owner of signalling keys.
KeyOwner findGroupEvenIfGone(const Ledger& ledger, const QString& text);
const Partner& findPartner(const SiteState& state, const QString& domain);
/// By its name, by that and the partner's domain as in "East@example.net", or by any MC ID in a partner's domain.
std::optional<PartnerGroup> partnerGroupCalled(const SiteState& state, const QString& text);

/// Users, groups, live regroups and the site's own functions share one space of IDs.
bool isFreeId(const Ledger& ledger, const QString& id);
/// Throws `AlreadyExists`.
void requireFreeId(const Ledger& ledger, const QString& id);
/// Groups and live regroups share one space of names. Throws `AlreadyExists`.
void requireFreeGroupName(const SiteState& state, const QString& name);
/// The stem itself, or with a number after it.
QString unusedGroupName(const SiteState& state, const QString& stem);
/// An ID that nothing has, such as `sip:fire-north@example.org` for "Fire North".
GroupId groupIdFor(const Ledger& ledger, const QString& name);

QStringList namesOf(const SiteState& state, const QList<UserId>& users);
QStringList namesOf(const SiteState& state, const QList<GroupId>& groups);

/// The user's groups, in the order of their names.
QList<GroupId> groupsByName(const SiteState& state, const UserId& user);

} // namespace muster::site
