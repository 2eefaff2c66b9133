#pragma once

#include "model/ids.h"

#include <QList>
#include <QStringList>

namespace muster {

/// Users and their groups, as read from a file.
struct Roster {
    struct Entry {
        UserId id;
        /// Empty if the file gives none.
        QString name;
        /// Names or IDs.
        QStringList groups;
    };

    QList<Entry> users;
    /// The headings of the columns that were not read.
    QStringList ignoredHeadings;
};

/// The name of a user, group or regroup as it is stored: NFC, trimmed, with single spaces. Throws `InvalidValue` if it
/// is empty, too long, or has control characters.
QString checkedName(const QString& text);

} // namespace muster
