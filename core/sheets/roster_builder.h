#pragma once

#include "model/roster.h"
#include "sheets/columns.h"
#include "sheets/layout.h"

#include <QHash>

namespace muster::sheets {

/// Gathers what many rows say about the same users and groups. A row that contradicts an earlier one is a mistake.
class RosterBuilder {
public:
    using UserNumber = qsizetype;
    using GroupNumber = qsizetype;

    /// Both from 1.
    struct Place {
        qsizetype line = 0;
        qsizetype column = 0;
    };

    explicit RosterBuilder(QList<Mistake>& mistakes) : m_mistakes(mistakes) {}

    /// Its groups are not looked at.
    UserNumber addUser(Place place, const Roster::Entry& given, qsizetype nameColumn);
    /// A group is known by its ID, or by its name in any letter case. The first spelling is kept.
    GroupNumber addGroup(Place place, const GroupId& id, const QString& name);
    void setPreconfigured(Place place, GroupNumber group, bool preconfigured);
    void join(Place place, UserNumber user, GroupNumber group, std::optional<bool> receiveOnly);

    Roster result() const;

private:
    struct UserSoFar {
        Roster::Entry entry;
        qsizetype line = 0;
        qsizetype lineOfName = 0;
        QList<GroupNumber> groups;
    };

    void refuse(Place place, const QString& text) { m_mistakes.append({place.line, place.column, text}); }
    UserNumber userWith(Place place, const Roster::Entry& given);

    QList<Mistake>& m_mistakes;
    QList<UserSoFar> m_users;
    QHash<UserId, UserNumber> m_usersById;
    QHash<QString, UserNumber> m_usersByFoldedId;
    QList<Roster::GroupEntry> m_groups;
    QHash<GroupId, GroupNumber> m_groupsById;
    QHash<QString, GroupNumber> m_groupsByName;
    /// Whether each is receive-only.
    QHash<std::pair<UserNumber, GroupNumber>, std::optional<bool>> m_memberships;
};

/// Reads the body of a layout that has no mistakes, and merges the rows that are about one user or group. Each bad
/// cell is added to `mistakes`.
Roster readRows(const Layout& layout, const QString& domain, QList<Mistake>& mistakes);

} // namespace muster::sheets
