#include "site/ledger/lookup.h"

#include "base/attempt.h"
#include "crypto/hash.h"
#include "model/membership.h"
#include "model/name_order.h"
#include "site/ledger/past.h"

namespace muster::site {
namespace {

// Text that is no MC ID gives a null one, which finds nothing.
template <typename Id>
Id idIn(const Ledger& ledger, const QString& text)
{
    const Outcome<Id> id = attempt([&] { return Id::parse(text, ledger.identities().domain); });
    return id.ok() ? id.value() : Id();
}

QString holderOfId(const Ledger& ledger, const QString& id)
{
    const SiteState& state = ledger.state();
    const GroupId asGroup = GroupId::stored(id);
    if (const User* user = state.userWithAnyId(UserId::stored(id))) {
        return "the user " + user->name;
    }
    if (state.group(asGroup) != nullptr || state.liveRegroup(asGroup) != nullptr) {
        return state.nameOf(asGroup);
    }
    return ledger.identities().isReserved(id) ? "the site itself" : QString();
}

} // namespace

QString nameIn(const QString& text)
{
    return text.normalized(QString::NormalizationForm_C).simplified();
}

const User* userCalled(const Ledger& ledger, const QString& text)
{
    const SiteState& state = ledger.state();
    const User* byId = state.userWithAnyId(idIn<UserId>(ledger, text));
    if (byId != nullptr && text.contains(u'@')) {
        return byId;
    }
    QList<UserId> candidates = state.usersNamed(nameIn(text));
    if (byId != nullptr && !candidates.contains(byId->id)) {
        candidates.append(byId->id);
    }
    if (candidates.size() > 1) {
        QStringList ids;
        for (const UserId& id : std::as_const(candidates)) {
            ids.append(id.text());
        }
        ids.sort();
        fail(ErrorCode::Conflict, QString("%1 could mean %2.").arg(quoted(text), listed(ids)), "Give the whole MC ID.");
    }
    return state.user(candidates.value(0));
}

GroupId groupCalled(const Ledger& ledger, const QString& text)
{
    const SiteState& state = ledger.state();
    GroupId byName = state.groupNamed(nameIn(text));
    if (!byName.isNull() && !text.contains(u'@')) {
        return byName;
    }
    const auto byId = idIn<GroupId>(ledger, text);
    return state.group(byId) != nullptr || state.liveRegroup(byId) != nullptr ? byId : byName;
}

const User& findUser(const Ledger& ledger, const QString& text)
{
    const User* user = userCalled(ledger, text);
    if (user == nullptr) {
        fail(ErrorCode::NotFound, QString("There is no user %1.").arg(quoted(text)),
             "Check the spelling against the list of users.");
    }
    return *user;
}

QList<UserId> findUsers(const Ledger& ledger, const QStringList& texts)
{
    QList<UserId> users;
    QSet<UserId> seen;
    for (const QString& text : texts) {
        if (const UserId& id = findUser(ledger, text).id; !seen.contains(id)) {
            seen.insert(id);
            users.append(id);
        }
    }
    return users;
}

GroupId findGroupOrRegroup(const Ledger& ledger, const QString& text)
{
    GroupId id = groupCalled(ledger, text);
    if (id.isNull()) {
        fail(ErrorCode::NotFound, QString("There is no group %1.").arg(quoted(text)),
             "Check the spelling against the list of groups.");
    }
    return id;
}

KeyOwner findGroupEvenIfGone(const Ledger& ledger, const QString& text)
{
    if (KeyOwner owner = KeyOwner::fromText(text); owner.isMusik() || owner.isCsk()) {
        return owner;
    }
    if (!groupCalled(ledger, text).isNull()) {
        return findGroupOrRegroup(ledger, text);
    }
    if (text.startsWith("sip:")) {
        return GroupId::parse(text);
    }
    const GroupId gone = Past(ledger.storage().custody()).groupNamed(nameIn(text));
    return gone.isNull() ? findGroupOrRegroup(ledger, text) : gone;
}

const Group& findGroup(const Ledger& ledger, const QString& text)
{
    const Group* group = ledger.state().group(findGroupOrRegroup(ledger, text));
    if (group == nullptr) {
        fail(ErrorCode::NotFound, QString("%1 is a regroup, not a group.").arg(quoted(text)),
             "Name a group, or use the actions for regroups.");
    }
    return *group;
}

Group findGroupWithKeys(const Ledger& ledger, const QString& text)
{
    const std::optional<Group> group = groupWithKeys(ledger.state(), findGroupOrRegroup(ledger, text));
    return group ? *group : findGroup(ledger, text);
}

const Partner& findPartner(const SiteState& state, const QString& domain)
{
    const Partner* partner = state.partner(domain.trimmed().toLower());
    if (partner == nullptr) {
        fail(ErrorCode::NotFound, QString("There is no partner %1.").arg(quoted(domain)),
             "Check the domain against the list of partners.");
    }
    return *partner;
}

std::optional<PartnerGroup> partnerGroupCalled(const SiteState& state, const QString& text)
{
    QList<PartnerGroup> found;
    QStringList ids;
    for (const auto& [id, group] : state.partnerGroups()) {
        const QStringList names{group.name, group.name + u'@' + group.partner, state.nameOf(id)};
        if (names.contains(nameIn(text), Qt::CaseInsensitive)) {
            found.append(group);
            ids.append(id.text());
        }
    }
    if (found.size() > 1) {
        fail(ErrorCode::Conflict, QString("%1 could mean %2.").arg(quoted(text), listed(ids)), "Give the whole MC ID.");
    }
    if (!found.isEmpty()) {
        return found.first();
    }
    const Outcome<GroupId> id = attempt([&] { return GroupId::parse(text); });
    if (!id.ok() || state.partner(id.value().host()) == nullptr) {
        return std::nullopt;
    }
    const PartnerGroup* known = state.partnerGroup(id.value());
    return known != nullptr ? *known : PartnerGroup{id.value(), id.value().host(), id.value().userPart()};
}

const Regroup& findRegroup(const Ledger& ledger, const QString& text)
{
    const GroupId id = groupCalled(ledger, text);
    const Regroup* regroup = ledger.state().liveRegroup(id);
    if (regroup == nullptr) {
        fail(ErrorCode::NotFound,
             QString(id.isNull() ? "There is no regroup %1." : "%1 is a group, not a regroup.").arg(quoted(text)),
             "Check the list of regroups.");
    }
    return *regroup;
}

bool isFreeId(const Ledger& ledger, const QString& id)
{
    return holderOfId(ledger, id).isEmpty();
}

void requireFreeId(const Ledger& ledger, const QString& id)
{
    if (const QString holder = holderOfId(ledger, id); !holder.isEmpty()) {
        fail(ErrorCode::AlreadyExists, QString("%1 is already the ID of %2.").arg(id, holder), "Choose another.");
    }
}

void requireFreeGroupName(const SiteState& state, const QString& name)
{
    if (const GroupId taken = state.groupNamed(name); !taken.isNull()) {
        fail(ErrorCode::AlreadyExists,
             QString("There is already a %1 named %2.")
                 .arg(state.group(taken) != nullptr ? "group" : "regroup", quoted(state.nameOf(taken))),
             "Choose another name.");
    }
}

QString unusedGroupName(const SiteState& state, const QString& stem)
{
    QString name = stem;
    for (int copy = 2; !state.groupNamed(name).isNull(); ++copy) {
        name = stem + u' ' + QString::number(copy);
    }
    return name;
}

GroupId groupIdFor(const Ledger& ledger, const QString& name)
{
    constexpr qsizetype longestStem = 48;
    QString words;
    for (const QChar c : name.normalized(QString::NormalizationForm_KD).toLower()) {
        if (!c.isMark()) {
            words += c.unicode() < 128 && c.isLetterOrNumber() ? c : QChar(u' ');
        }
    }
    QString stem = words.simplified().left(longestStem).trimmed().replace(u' ', u'-');
    if (stem.isEmpty()) {
        // Names in another script all give the same stem, and counting up from it for each would take quadratic time.
        stem = "group-" + QString::fromStdString(toHex(crypto::sha256(asBytes(name.toStdString())))).left(8);
    }
    for (int copy = 1;; ++copy) {
        auto id = GroupId::parse(copy == 1 ? stem : stem + u'-' + QString::number(copy), ledger.identities().domain);
        if (holderOfId(ledger, id.text()).isEmpty() && ledger.state().regroup(id) == nullptr) {
            return id;
        }
    }
}

QStringList namesOf(const SiteState& state, const QList<UserId>& users)
{
    QStringList names;
    for (const UserId& id : users) {
        names.append(state.user(id)->name);
    }
    return names;
}

QStringList namesOf(const SiteState& state, const QList<GroupId>& groups)
{
    QStringList names;
    for (const GroupId& id : groups) {
        names.append(state.nameOf(id));
    }
    return names;
}

QList<GroupId> groupsByName(const SiteState& state, const UserId& user)
{
    QList<GroupId> groups = state.groupsOf(user);
    std::ranges::sort(groups, comesBefore, [&](const GroupId& id) { return state.nameOf(id); });
    return groups;
}

} // namespace muster::site
