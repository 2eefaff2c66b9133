#include "model/text.h"
#include "site/ledger/lookup.h"
#include "site/rules/groups/groups.h"
#include "site/rules/keys/rekeying.h"
#include "site/rules/users/rosters.h"
#include "site/rules/users/users.h"

namespace muster::site {
namespace {

using api::RosterAction;

// What is left of an ID after the slips that spreadsheets and typists make: letter case and leading zeros.
QString likenessOf(const UserId& id)
{
    QString likeness = id.text().toCaseFolded();
    const qsizetype start = likeness.indexOf(u':') + 1;
    while (likeness.at(start) == u'0') {
        likeness.remove(start, 1);
    }
    return likeness;
}

std::optional<QString> unlessBlank(const QString& text)
{
    return text.trimmed().isEmpty() ? std::nullopt : std::optional(text);
}

class Importer {
public:
    Importer(Change& change, const api::RosterImport& request)
        : m_change(change), m_state(change.state()), m_request(request)
    {
    }

    QList<api::RosterChange> run()
    {
        matchUsers();
        if (m_request.removeUsers) {
            deleteAbsentUsers();
        }
        // Users before groups, and groups with an ID before those without, so that no made-up ID takes a given one.
        for (const Listed& user : m_listed) {
            check(user.entry->place, [&] { putUser(user); });
        }
        putGroups();
        refuseIfMistaken();

        for (const Listed& user : m_listed) {
            join(user);
        }
        if (m_request.removeMembers) {
            removeAbsentMembers();
        }
        shutOut(m_change, m_hadByDeleted, m_exposure);
        rekeyForNewcomers(m_change);
        std::ranges::stable_sort(m_changes, {}, &api::RosterChange::action);
        return m_changes;
    }

private:
    struct Listed {
        const api::RosterEntry* entry = nullptr;
        UserId id;
    };

    void check(const QString& place, const auto& step)
    {
        try {
            step();
        } catch (const Error& error) {
            m_mistakes.append((place.isEmpty() ? place : place + ": ") + QString::fromUtf8(error.what()));
        }
    }

    void refuseIfMistaken() const
    {
        if (!m_mistakes.isEmpty()) {
            fail(ErrorCode::InvalidValue,
                 QString("The roster has %1:\n%2").arg(counted(m_mistakes.size(), "mistake"), m_mistakes.join(u'\n')),
                 "Nothing was imported. Correct the file and import it again.");
        }
    }

    void record(RosterAction action, const UserId& id, const QList<GroupId>& groups, const QStringList& details = {})
    {
        QStringList names = namesOf(m_state, groups);
        names.sort(Qt::CaseInsensitive);
        m_changes.append({action, id.text(), m_state.user(id)->name, names, listed(details)});
    }

    void matchUsers()
    {
        QSet<UserId> ids;
        m_listed.reserve(m_request.users.size());
        for (const api::RosterEntry& entry : m_request.users) {
            check(entry.place, [&] {
                m_listed.push_back({&entry, UserId::parse(entry.id, m_change.domain())});
                ids.insert(m_listed.back().id);
            });
        }
        for (const auto& [id, user] : m_state.users()) {
            if (!ids.contains(id)) {
                m_absent.append(id);
                m_absentByLikeness.insert(likenessOf(id), id);
            }
        }
        std::ranges::sort(m_absent, std::less{});
    }

    void deleteAbsentUsers()
    {
        for (const UserId& id : std::as_const(m_absent)) {
            record(RosterAction::DeleteUser, id, m_state.groupsOf(id));
        }
        const ExposureOfDeleted deleted = eraseUsers(m_change, m_absent);
        m_hadByDeleted = deleted.had;
        m_exposure.unite(deleted.byMembership);
    }

    void putUser(const Listed& user)
    {
        const api::RosterEntry& entry = *user.entry;
        if (const User* known = m_state.user(user.id)) {
            const QString name = known->name;
            const QStringList details = reviseUser(m_change, user.id,
                                                   {.name = unlessBlank(entry.name),
                                                    .mcvideoId = unlessBlank(entry.mcvideoId),
                                                    .mcdataId = unlessBlank(entry.mcdataId),
                                                    .mayRegroup = entry.mayRegroup});
            if (!details.isEmpty()) {
                m_changes.append({RosterAction::ChangeUser, user.id.text(), name, {}, listed(details)});
            }
            return;
        }
        if (const UserId like = m_absentByLikeness.value(likenessOf(user.id)); !like.isNull()) {
            fail(ErrorCode::Conflict,
                 QString("%1 differs from the site's %2 only in letter case or leading zeros.")
                     .arg(user.id.text(), like.text()),
                 "Write it as the site does, or list both if they are two users.");
        }
        addUser(m_change, {entry.id, entry.name, entry.mcvideoId, entry.mcdataId, entry.mayRegroup.value_or(false)});
        m_newUsers.insert(user.id);
    }

    void putGroups()
    {
        QList<api::RosterGroup> groups = m_request.groups;
        std::ranges::stable_partition(groups, [](const api::RosterGroup& group) { return !group.id.isEmpty(); });
        for (const api::RosterGroup& group : std::as_const(groups)) {
            noteGroup(group.id.isEmpty() ? group.name : group.id, group);
        }
        for (const Listed& user : m_listed) {
            for (const QString& text : user.entry->groups) {
                if (!m_groups.contains(text)) {
                    noteGroup(text, {.name = text, .place = user.entry->place});
                }
            }
        }
    }

    void noteGroup(const QString& text, const api::RosterGroup& given)
    {
        m_groups.insert(text, {});
        check(given.place, [&] {
            const GroupId id = putGroup(given);
            m_groups.insert(text, id);
            m_members.try_emplace(id);
        });
    }

    GroupId putGroup(const api::RosterGroup& given)
    {
        const bool hasId = !given.id.isEmpty();
        GroupId id = hasId ? GroupId::parse(given.id, m_change.domain()) : groupCalled(m_change.ledger(), given.name);
        if (m_state.group(id) != nullptr || m_state.liveRegroup(id) != nullptr) {
            updateGroup(findGroup(m_change.ledger(), hasId ? id.text() : given.name),
                        hasId ? unlessBlank(given.name) : std::nullopt, given.preconfigured);
            return id;
        }
        if (const Group* namesake = m_state.group(m_state.groupNamed(given.name))) {
            fail(ErrorCode::Conflict,
                 QString("The site's group %1 has the ID %2, not %3.")
                     .arg(quoted(namesake->name), namesake->id.text(), id.text()),
                 "A group's ID cannot change: give that ID, or another name.");
        }
        Group wanted{.id = id, .name = given.name, .preconfigured = given.preconfigured.value_or(false)};
        if (!hasId && given.name.contains(u'@') && !given.name.contains(u' ')) {
            wanted.id = GroupId::parse(given.name);
            wanted.name.clear();
        }
        if (wanted.name.isEmpty()) {
            wanted.name = wanted.id.userPart();
        }
        const Group& group = addGroup(m_change, wanted);
        m_changes.append({RosterAction::AddGroup, group.id.text(), group.name});
        return group.id;
    }

    void updateGroup(const Group& group, const std::optional<QString>& name, std::optional<bool> preconfigured)
    {
        // The group is copied, since revising it replaces the record that `group` refers to.
        const auto [id, nameBefore] = std::pair(group.id, group.name);
        const QStringList details = reviseGroup(m_change, id, {.name = name, .preconfigured = preconfigured});
        if (!details.isEmpty()) {
            m_changes.append({RosterAction::ChangeGroup, id.text(), nameBefore, {}, listed(details)});
        }
    }

    void join(const Listed& user)
    {
        const std::optional<QStringList>& receiveOnly = user.entry->receiveOnly;
        QList<GroupId> joined;
        QStringList details;
        for (const QString& text : user.entry->groups) {
            const GroupId group = m_groups.value(text);
            m_members[group].insert(user.id);
            const bool isNew = !addMembers(m_change, group, {user.id}).isEmpty();
            if (isNew) {
                joined.append(group);
            }
            const bool listens = receiveOnly && receiveOnly->contains(text);
            if (!receiveOnly || listens == m_state.isReceiveOnly(group, user.id)) {
                continue;
            }
            m_change.put(Membership{group, user.id, listens, m_state.membership(group, user.id).priority});
            if (!isNew) {
                details.append((listens ? "may now only listen in " : "may now talk in ") + m_state.nameOf(group));
                // A member who could talk has the floor key, so making it receive-only replaces the keys.
                if (listens && m_state.group(group)->splitKeys) {
                    m_exposure.groups.insert(group);
                }
            }
        }
        if (m_newUsers.remove(user.id)) {
            record(RosterAction::AddUser, user.id, joined);
        } else if (!joined.isEmpty()) {
            record(RosterAction::Join, user.id, joined);
        }
        if (!details.isEmpty()) {
            record(RosterAction::ChangeUser, user.id, {}, details);
        }
    }

    void removeAbsentMembers()
    {
        std::map<UserId, QList<GroupId>> losses;
        for (const auto& [group, members] : m_members) {
            const QList<UserId> leaving = (m_state.membersOf(group) - members).values();
            for (const UserId& user : leaving) {
                m_change.erase(Membership{group, user});
                losses[user].append(group);
            }
            if (!leaving.isEmpty()) {
                m_exposure.unite(exposureThrough(m_state, group));
                warnOfRegroupsLost(m_change, *m_state.group(group), leaving);
            }
        }
        for (const auto& [user, groups] : losses) {
            record(RosterAction::Leave, user, groups);
        }

        QStringList untouched;
        for (const auto& [id, group] : m_state.groups()) {
            if (!m_members.contains(id) && !m_state.membersOf(id).isEmpty()) {
                untouched.append(group.name);
            }
        }
        if (!untouched.isEmpty()) {
            untouched.sort(Qt::CaseInsensitive);
            m_change.warn(QString("Nobody leaves %1, which the roster does not name.").arg(listed(untouched)));
        }
    }

    Change& m_change;
    const SiteState& m_state;
    const api::RosterImport& m_request;
    std::vector<Listed> m_listed;
    QList<UserId> m_absent;
    QHash<QString, UserId> m_absentByLikeness;
    QSet<UserId> m_newUsers;
    /// By what the roster calls them. Null for one that is a mistake.
    QHash<QString, GroupId> m_groups;
    /// Of each group that the roster names, as it has them.
    std::map<GroupId, QSet<UserId>> m_members;
    Exposure m_exposure;
    Exposure m_hadByDeleted;
    QStringList m_mistakes;
    QList<api::RosterChange> m_changes;
};

} // namespace

QString summaryOf(const QList<api::RosterChange>& changes)
{
    using enum api::RosterAction;
    if (changes.isEmpty()) {
        return "The site has everything in this roster already.";
    }
    std::map<api::RosterAction, qsizetype> subjects;
    std::map<api::RosterAction, qsizetype> memberships;
    for (const api::RosterChange& change : changes) {
        ++subjects[change.action];
        memberships[change.action] += change.groups.size();
    }

    QStringList clauses;
    const auto say = [&clauses](const char* verb, std::initializer_list<std::pair<qsizetype, const char*>> counts) {
        QStringList objects;
        for (const auto& [count, noun] : counts) {
            if (count > 0) {
                objects.append(counted(count, noun));
            }
        }
        if (!objects.isEmpty()) {
            clauses.append(QString("%1 %2").arg(verb, listed(objects)));
        }
    };
    say("adds", {{subjects[AddUser], "user"},
                 {subjects[AddGroup], "group"},
                 {memberships[AddUser] + memberships[Join], "membership"}});
    say("changes", {{subjects[ChangeUser], "user"}, {subjects[ChangeGroup], "group"}});
    say("ends", {{memberships[Leave], "membership"}});
    say("deletes", {{subjects[DeleteUser], "user"}});
    if (clauses.size() > 1) {
        clauses.last().prepend("and ");
    }
    return "The roster " + clauses.join(", ") + u'.';
}

QString whoIsCutOff(const QList<api::RosterChange>& changes)
{
    QStringList losses;
    for (const api::RosterChange& change : changes) {
        if (change.action == api::RosterAction::DeleteUser) {
            losses.append(change.name + " (deleted)");
        } else if (change.action == api::RosterAction::Leave) {
            losses.append(QString("%1 (from %2)").arg(change.name, listed(change.groups)));
        }
    }
    return losses.isEmpty() ? QString() : "Cut off: " + listed(losses) + u'.';
}

api::RosterReport importRoster(Change& change, const api::RosterImport& request)
{
    if ((request.removeUsers || request.removeMembers) && request.users.isEmpty()) {
        fail(ErrorCode::InvalidValue, "The roster has no users, so everybody would be removed.",
             "Import it without removing anybody.");
    }
    api::RosterReport report;
    report.changes = Importer(change, request).run();
    // Each user has one such change at most, since a deleted user leaves no group afterwards.
    report.removalCount = static_cast<int>(std::ranges::count_if(
        report.changes, [](const api::RosterChange& each) { return each.action <= RosterAction::Leave; }));
    if (const QString cutOff = whoIsCutOff(report.changes); !cutOff.isEmpty()) {
        change.warn(cutOff);
    }
    change.describe(request.source.isEmpty() ? "roster" : request.source.simplified().left(200),
                    summaryOf(report.changes));
    return report;
}

void requireRemovalsConfirmed(const api::RosterImport& request, const api::RosterReport& report)
{
    if (!report.needsConfirming() || request.confirmRemovals == report.removalCount) {
        return;
    }
    const QString instead = request.confirmRemovals ? QString(", not %1").arg(*request.confirmRemovals) : QString();
    fail(ErrorCode::Conflict,
         QString("Nothing was imported, because the roster would remove %1%2. %3")
             .arg(counted(report.removalCount, "user"), instead, whoIsCutOff(report.changes)),
         QString("Check that the file is whole. If it is, add --confirm-removals %1, or \"confirm_removals\": %1 in "
                 "a request.")
             .arg(report.removalCount));
}

} // namespace muster::site
