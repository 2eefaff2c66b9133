#include "site/operators/views/report_views.h"

#include "model/key_use.h"
#include "model/membership.h"
#include "model/name_order.h"
#include "site/ledger/lookup.h"
#include "site/operators/views/site_views.h"
#include "site/rules/groups/group_views.h"

namespace muster::site {
namespace {

/// Keeps a reply well within the limit on a body, and the site's thread free for radios in between.
constexpr int rowsInOnePart = 5000;
/// The same for audit rows, one of which can name every user.
constexpr qsizetype idsInOnePart = 200000;

/// Makes rows, working out each group's members only once.
class KeyStateRows {
public:
    explicit KeyStateRows(const Ledger& ledger) : m_ledger(ledger) {}

    api::KeyStateRow of(const UserId& user, const KeyOwner& group)
    {
        const SiteState& state = m_ledger.state();
        const MemberKeyState keyState =
            m_groups.try_emplace(group, state, m_ledger.presence(), group).first->second.of(user);
        const Key* key = state.activeKey(group);
        return {api::UserRef{user, state.user(user)->name},
                groupRef(state, group),
                key != nullptr ? keyIdText(key->id) : QString(),
                keyState.state,
                inEnglish(keyState.reason),
                keyState.reason,
                keyState.since != Instant() ? std::optional(keyState.since) : std::nullopt};
    }

    QList<api::KeyStateRow> ofAllGroups(const UserId& user)
    {
        const SiteState& state = m_ledger.state();
        QList<api::KeyStateRow> rows;
        for (const Regroup* regroup : regroupsOf(state, user)) {
            rows.append(of(user, regroup->id));
        }
        for (const GroupId& group : state.groupsOf(user)) {
            rows.append(of(user, group));
        }
        if (rows.isEmpty()) {
            rows.append({.user = api::UserRef{user, state.user(user)->name}});
        }
        return rows;
    }

private:
    const Ledger& m_ledger;
    std::map<KeyOwner, GroupKeyStatus> m_groups;
};

/// In order. Those of the whole site, if `group` is null.
QList<UserId> usersAfter(const SiteState& state, const GroupId& group, const UserId& after)
{
    QList<UserId> users;
    if (group.isNull()) {
        users.reserve(std::ssize(state.users()));
        for (const auto& [id, user] : state.users()) {
            users.append(id);
        }
    } else {
        users = membersOfEither(state, group).values();
    }
    users.removeIf([&after](const UserId& user) { return !(after < user); });
    std::ranges::sort(users, std::less{});
    return users;
}

// One who has been deleted since is known only to the records of its lock-outs.
UserId whoWasLockedOut(const Ledger& ledger, const QString& text)
{
    if (const User* user = userCalled(ledger, text)) {
        return user->id;
    }
    const QString typed = text.trimmed();
    QSet<UserId> found;
    for (const auto& [which, lockOut] : ledger.state().lockOuts()) {
        if (lockOut.user.text() == typed || lockOut.user.userPart() == typed ||
            lockOut.name.compare(typed, Qt::CaseInsensitive) == 0) {
            found.insert(lockOut.user);
        }
    }
    if (found.size() > 1) {
        fail(ErrorCode::Conflict, QString("Several who were locked out were called %1.").arg(quoted(typed)),
             "Give the MC ID.");
    }
    return found.isEmpty() ? findUser(ledger, text).id : *found.cbegin();
}

const LockOut& findLockOut(const Ledger& ledger, const api::ReportLockOut& request)
{
    const SiteState& state = ledger.state();
    const UserId user = whoWasLockedOut(ledger, request.user);
    const LockOut* last = state.lastLockOut(user);
    if (last == nullptr) {
        fail(ErrorCode::NotFound, QString("%1 has never been locked out.").arg(state.user(user)->name),
             "Check the name.");
    }
    const LockOut* wanted = request.ordinal == 0 ? last : state.lockOut(user, request.ordinal);
    if (wanted == nullptr) {
        fail(ErrorCode::NotFound, QString("%1 has no lock-out number %2.").arg(last->name).arg(request.ordinal),
             QString("The last is number %1.").arg(last->ordinal));
    }
    return *wanted;
}

api::LockOutSummary lockOutSummary(const LockOut& lockOut)
{
    return {{lockOut.user, lockOut.name}, lockOut.ordinal,     lockOut.time, lockOut.madeBy, lockOut.radios,
            lockOut.reinstated,           lockOut.reinstatedBy};
}

bool mentions(const api::AuditRow& row, const QString& text)
{
    const auto has = [&text](const QString& cell) { return cell.contains(text, Qt::CaseInsensitive); };
    return has(row.detail) || has(row.target) || has(row.action) || has(row.operatorName) || has(row.workstation) ||
           std::ranges::any_of(row.ids, has) || has(isoTime(row.time).replace(u'T', u' ').remove(u'Z'));
}

} // namespace

api::Origin originOf(const Ledger& ledger, const QString& operatorName)
{
    return {ledger.storage().settings().domain, ledger.storage().settings().training, ledger.now(), operatorName};
}

api::KeyStates reportKeys(const Ledger& ledger, const api::ReportKeys& request)
{
    api::KeyStates states;
    const GroupId group = request.group.isEmpty() ? GroupId() : findGroupOrRegroup(ledger, request.group);
    if (!group.isNull()) {
        states.group = groupSummary(ledger, group);
    }
    KeyStateRows rows(ledger);
    for (const UserId& user : usersAfter(ledger.state(), group, UserId::stored(request.after))) {
        if (states.rows.size() >= rowsInOnePart) {
            states.next = states.rows.last().user.id.text();
            break;
        }
        states.rows.append(group.isNull() ? rows.ofAllGroups(user) : QList{rows.of(user, group)});
    }
    return states;
}

api::LockOutRecord reportLockOut(const Ledger& ledger, const api::ReportLockOut& request)
{
    const SiteState& state = ledger.state();
    const LockOut& lockOut = findLockOut(ledger, request);
    api::LockOutRecord record{.lockOut = lockOutSummary(lockOut)};
    for (const auto& [id, key] : state.lostKeys()) {
        if (key.user == lockOut.user && key.ordinal == lockOut.ordinal) {
            record.keys.append({api::GroupRef{api::idInViews(key.owner), key.ownerName}, keyIdText(key.id), key.kind,
                                key.state, key.how, key.replaced ? keyIdText(key.replacementId) : QString(),
                                key.replaced, key.memberCount,
                                static_cast<int>(stragglersOf(state, key, ledger.settledTime()).size())});
        }
    }
    std::ranges::sort(record.keys, [](const api::LostKeyView& a, const api::LostKeyView& b) {
        return a.group.name != b.group.name ? comesBefore(a.group.name, b.group.name)
                                            : std::tie(a.state, a.kind, a.keyId) < std::tie(b.state, b.kind, b.keyId);
    });

    KeyStateRows rows(ledger);
    for (const auto& [group, members] : stragglersByGroup(state, lockOut, ledger.settledTime())) {
        for (const UserId& member : members) {
            record.awaited.append(rows.of(member, group));
            explainStraggler(state, group, member, record.awaited.last());
        }
    }
    std::ranges::sort(record.awaited, [](const api::KeyStateRow& a, const api::KeyStateRow& b) {
        if (a.user.id == b.user.id) {
            return a.group && b.group && comesBefore(a.group->name, b.group->name);
        }
        return a.user.name != b.user.name ? comesBefore(a.user.name, b.user.name) : a.user.id < b.user.id;
    });
    return record;
}

api::AuditExtract reportAudit(const Ledger& ledger, const api::ReportAudit& request)
{
    const qint64 before = request.after.toLongLong();
    if (before <= 0 && !request.after.isEmpty()) {
        fail(ErrorCode::InvalidValue, QString("%1 is not where a part ended.").arg(quoted(request.after)),
             "Give the last reply's `next`.");
    }
    api::AuditExtract extract{.selection = static_cast<const api::AuditSelection&>(request)};
    extract.rows = listAudit(ledger, {rowsInOnePart, before, request.from, request.until, request.operatorName,
                                      request.group, request.user});
    std::ranges::reverse(extract.rows);
    qsizetype kept = 0;
    for (qsizetype ids = 0; kept < extract.rows.size() && ids < idsInOnePart; ++kept) {
        ids += extract.rows[kept].ids.size();
    }
    if (kept == rowsInOnePart || kept < extract.rows.size()) {
        extract.rows.resize(kept);
        extract.next = QString::number(extract.rows.last().number);
    }
    const QString text = request.containing.trimmed();
    extract.rows.removeIf([&text](const api::AuditRow& row) { return !text.isEmpty() && !mentions(row, text); });
    if (before == 0) {
        extract.chain = verifyAuditLog(ledger);
    }
    return extract;
}

QList<api::LockOutSummary> listLockOuts(const Ledger& ledger, const api::ReportLockOuts& request)
{
    const UserId user = request.user.isEmpty() ? UserId() : whoWasLockedOut(ledger, request.user);
    QList<api::LockOutSummary> lockOuts;
    for (const auto& [which, lockOut] : ledger.state().lockOuts()) {
        if (user.isNull() || lockOut.user == user) {
            lockOuts.append(lockOutSummary(lockOut));
        }
    }
    std::ranges::sort(lockOuts, std::greater{},
                      [](const api::LockOutSummary& each) { return std::pair(each.time, each.ordinal); });
    return lockOuts;
}

} // namespace muster::site
