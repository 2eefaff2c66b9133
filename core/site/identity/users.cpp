#include "site/identity/users.h"

#include "model/membership.h"
#include "model/roster.h"
#include "site/emergencies/emergencies.h"
#include "site/groups/groups.h"
#include "site/identity/enrolment.h"
#include "site/keys/key_rules.h"
#include "site/kms/kms.h"
#include "site/ledger/lookup.h"
#include "site/ledger/secret_names.h"

namespace muster::site {
namespace {

// Null for the user's own ID. One user's services may share a separate ID.
UserId separateId(const Change& change, const User& user, const QString& text)
{
    UserId id = text.trimmed().isEmpty() ? user.id : UserId::parse(text, change.domain());
    if (id == user.id) {
        return {};
    }
    if (const User* holder = change.state().userWithAnyId(id); holder == nullptr || holder->id != user.id) {
        requireFreeId(change.ledger(), id.text());
    }
    return id;
}

User newUser(const Change& change, const UserId& id, const QString& name)
{
    requireFreeId(change.ledger(), id.text());
    return {.id = id, .name = checkedName(name.trimmed().isEmpty() ? id.userPart() : name)};
}

void eraseUser(Change& change, const UserId& id)
{
    const SiteState& state = change.state();
    for (const GroupId& group : state.groupsOf(id)) {
        change.erase(Membership{group, id});
    }
    for (const RadioNumber radio : state.radiosOf(id)) {
        for (const KeyNumber key : state.keysSentTo(radio)) {
            change.erase(Holding{key, radio});
        }
        change.eraseSecret(secrets::of(radio));
        change.erase(*state.radio(radio));
    }
    for (const KeyNumber key : state.keysExportedTo(id)) {
        change.erase(Export{key, id});
    }
    dropAlerts(change, [&id](const Alert& alert) { return alert.user == id; });
    change.erase(*state.user(id));
}

void takeOutOfRegroups(Change& change, const QSet<UserId>& users)
{
    for (const auto& [id, regroup] : change.state().regroups()) {
        if (regroup.users.intersects(users)) {
            Regroup without = regroup;
            without.users.subtract(users);
            change.put(without);
        }
    }
}

class Importer {
public:
    explicit Importer(Change& change) : m_change(change) {}

    void add(const api::RosterEntry& entry)
    {
        const auto id = UserId::parse(entry.id, m_change.domain());
        if (const User* known = m_change.state().user(id); known == nullptr) {
            m_change.put(newUser(m_change, id, entry.name));
            ++m_users;
        } else if (!entry.name.trimmed().isEmpty() && checkedName(entry.name) != known->name) {
            User renamed = *known;
            renamed.name = checkedName(entry.name);
            m_change.put(renamed);
            ++m_renamed;
        }
        for (const QString& text : entry.groups) {
            m_joining[text].append(id);
        }
    }

    // After all users, so that no new group takes the ID of a user further down.
    void join()
    {
        for (const auto& [text, users] : m_joining) {
            m_memberships += addMembers(m_change, groupFor(text), users).size();
        }
    }

    QString summary() const
    {
        if (m_change.edits().empty()) {
            return "The site has everything in this roster already.";
        }
        return QString("The roster adds %1, %2 and %3%4.")
            .arg(counted(m_users, "user"), counted(m_groups, "group"), counted(m_memberships, "membership"),
                 m_renamed > 0 ? ", and renames " + counted(m_renamed, "user") : "");
    }

private:
    GroupId groupFor(const QString& text)
    {
        if (!groupCalled(m_change.ledger(), text).isNull()) {
            return findGroup(m_change.ledger(), text).id;
        }
        ++m_groups;
        const bool isId = text.contains(u'@') && !text.contains(u' ');
        const GroupId id = isId ? GroupId::parse(text) : GroupId();
        return addGroup(m_change, {.id = id, .name = isId ? id.userPart() : text}).id;
    }

    Change& m_change;
    std::map<QString, QList<UserId>> m_joining;
    qsizetype m_users = 0;
    qsizetype m_renamed = 0;
    qsizetype m_groups = 0;
    qsizetype m_memberships = 0;
};

} // namespace

void createUser(Change& change, const api::UserCreate& request)
{
    User user = newUser(change, UserId::parse(request.id, change.domain()), request.name);
    user.mcvideoId = separateId(change, user, request.mcvideoId);
    user.mcdataId = separateId(change, user, request.mcdataId);
    user.mayRegroup = request.mayRegroup;
    change.put(user);
    for (const QString& group : request.groups) {
        addMembers(change, findGroup(change.ledger(), group).id, {user.id});
    }
    rekeyForNewcomers(change);
    change.describe(user.name,
                    QString("%1 is a new user with the ID %2, in %3.")
                        .arg(user.name, user.id.text(), counted(change.state().groupsOf(user.id).size(), "group")));
}

void changeUser(Change& change, const api::UserChange& request)
{
    const User before = findUser(change.ledger(), request.user);
    User user = before;
    user.name = request.name ? checkedName(*request.name) : user.name;
    user.mcvideoId = request.mcvideoId ? separateId(change, user, *request.mcvideoId) : user.mcvideoId;
    user.mcdataId = request.mcdataId ? separateId(change, user, *request.mcdataId) : user.mcdataId;
    user.mayRegroup = request.mayRegroup.value_or(user.mayRegroup);

    QStringList changes;
    if (user.name != before.name) {
        changes.append("is now called " + user.name);
    }
    if (user.mayRegroup != before.mayRegroup) {
        changes.append(user.mayRegroup ? "may now regroup from a radio" : "may no longer regroup from a radio");
    }
    for (const Service service : allServices) {
        if (user.idFor(service) != before.idFor(service)) {
            changes.append(QString("now has the ID %1 for %2").arg(user.idFor(service).text(), nameOf(service)));
            if (voidRadiosOf(change, user.id) > 0) {
                change.warn(
                    "The user's radios know only the old IDs. They go off line, and each needs a new enrolment.");
            }
        }
    }
    if (user != before) {
        change.put(user);
    }
    change.describe(user.name, before.name + u' ' + (changes.isEmpty() ? "stays as it is" : listed(changes)) + u'.');
}

void deleteUsers(Change& change, const api::UserDelete& request)
{
    const QList<UserId> users = findUsers(change.ledger(), request.users);
    if (users.isEmpty()) {
        fail(ErrorCode::InvalidValue, "No user was named.", "Name at least one.");
    }
    const QString names = listed(namesOf(change.state(), users));
    Exposure exposure;
    for (const UserId& user : users) {
        const User& record = *change.state().user(user);
        if (!record.lockedOut) {
            exposure.unite(exposureByMembership(change.state(), user));
        } else if (const Instant end = Kms::endOfKeysIssuedBy(*record.lockedOut); change.now() < end) {
            change.warn(QString("Give the ID %1 to nobody before %2: the lost radio has its identity keys until then.")
                            .arg(user.text(), isoTime(end)));
        }
        eraseUser(change, user);
    }
    takeOutOfRegroups(change, {users.begin(), users.end()});
    replaceKeys(change, exposure);
    change.describe(
        names, QString("%1 %2 deleted, with every radio and membership.").arg(names, users.size() > 1 ? "are" : "is"));
}

void importRoster(Change& change, const api::RosterImport& request)
{
    Importer importer(change);
    for (const api::RosterEntry& entry : request.users) {
        importer.add(entry);
    }
    importer.join();
    rekeyForNewcomers(change);
    for (const QString& heading : request.ignoredHeadings) {
        change.warn(QString("The column %1 is not imported.").arg(quoted(heading)));
    }
    change.describe(request.source.isEmpty() ? "roster" : request.source.simplified().left(200), importer.summary());
}

} // namespace muster::site
