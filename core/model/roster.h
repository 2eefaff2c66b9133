#pragma once

#include "model/ids.h"

#include <QList>
#include <QStringList>

#include <optional>

namespace muster {

/// Users, groups and who is in which, as a file has them. What is empty, the file does not say.
struct Roster {
    struct Entry {
        UserId id;
        QString name;
        /// Names or IDs.
        QStringList groups;
        /// Those of `groups` in which the user may only listen.
        std::optional<QStringList> receiveOnly;
        UserId mcvideoId;
        UserId mcdataId;
        std::optional<bool> mayRegroup;
        /// Where the file first has it, such as "Line 2, column 1".
        QString place;
    };

    /// It has an ID, a name, or both.
    struct GroupEntry {
        GroupId id;
        QString name;
        std::optional<bool> preconfigured;
        QString place;
    };

    QList<Entry> users;
    /// With members or without.
    QList<GroupEntry> groups;
};

} // namespace muster
