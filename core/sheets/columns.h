#pragma once

#include "model/names.h"

#include <QStringList>

#include <optional>

namespace muster::sheets {

/// What a column of a roster holds.
enum class RosterField {
    Ignored,
    Id,
    Name,
    /// A list.
    Groups,
    /// One name, whatever is in it.
    Group,
    /// The heading names a group, and a mark makes the row's user a member.
    Mark,
    /// A list of the IDs of the users in the row's group.
    Members,
    GroupId,
    ReceiveOnly,
    Preconfigured,
    MayRegroup,
    McvideoId,
    McdataId,
};

inline EnumNames namesOf(RosterField /*unused*/)
{
    static constexpr std::array names{"ignore",      "id",         "name",     "groups",       "group",
                                      "mark",        "members",    "group-id", "receive-only", "preconfigured",
                                      "may-regroup", "mcvideo-id", "mcdata-id"};
    return names;
}

struct Column {
    QString heading;
    /// Nothing where it would be a guess.
    std::optional<RosterField> field;
    /// Its first few values.
    QStringList examples;
};

struct Mistake {
    /// From 1; 0 if it is not about one line, or one column.
    qsizetype line = 0;
    qsizetype column = 0;
    /// The cause, and what to do.
    QString text;

    /// The place, and then the text.
    QString sentence() const;
};

/// "Line 2, column 1", or as much of that as is not 0.
QString placeOf(qsizetype line, qsizetype column);

struct Meaning {
    /// `Ignored` for a heading that is known to be of no use, such as "Remarks".
    RosterField field = RosterField::Ignored;
    /// Of several columns with the same field, the highest is taken: "MC ID" before "Radio ID".
    int rank = 0;
    /// It names the user, as "Unit" does, and is its ID unless another column is.
    bool mayBeId = false;
};

/// Letter case, accents, punctuation and remarks in brackets aside. Nothing for a heading that is not known.
std::optional<Meaning> meaningOf(const QString& heading);
/// How many of these cells are headings of something that a roster says.
qsizetype countHeadings(const QStringList& cells);

} // namespace muster::sheets
