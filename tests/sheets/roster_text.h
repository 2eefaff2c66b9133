#pragma once

#include "sheets/roster_reader.h"
#include "tests/support/runner.h"

namespace muster::tests {

inline sheets::RosterReading readingOf(const QByteArray& file, const sheets::RosterChoices& choices = {})
{
    return sheets::examineRoster(asBytes(file.toStdString()), "example.org", choices);
}

inline Roster rosterIn(const QByteArray& file, const sheets::RosterChoices& choices = {})
{
    return sheets::readRoster(asBytes(file.toStdString()), "example.org", choices);
}

/// Each user as "ID|name|group+group".
inline QStringList usersIn(const QByteArray& file, const sheets::RosterChoices& choices = {})
{
    QStringList users;
    for (const Roster roster = rosterIn(file, choices); const Roster::Entry& user : roster.users) {
        users << user.id.text() + u'|' + user.name + u'|' + user.groups.join(u'+');
    }
    return users;
}

/// Each group as "ID|name".
inline QStringList groupsIn(const QByteArray& file, const sheets::RosterChoices& choices = {})
{
    QStringList groups;
    for (const Roster roster = rosterIn(file, choices); const Roster::GroupEntry& group : roster.groups) {
        groups << group.id.text() + u'|' + group.name;
    }
    return groups;
}

/// "code: cause"
inline QString refusalOf(const QByteArray& file, const sheets::RosterChoices& choices = {})
{
    try {
        rosterIn(file, choices);
    } catch (const Error& error) {
        return QString::fromStdString(std::string(nameOf(error.code())) + ": " + error.cause());
    }
    return "no error";
}

} // namespace muster::tests
