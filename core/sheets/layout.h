#pragma once

#include "sheets/columns.h"
#include "sheets/sheet.h"

namespace muster::sheets {

/// What a person says of a column.
struct ColumnChoice {
    /// Its heading, or its number from 1.
    QString column;
    RosterField field = RosterField::Ignored;
};

/// Where the table in a sheet is, and what its columns hold.
struct Layout {
    /// 0 if there are no headings.
    qsizetype headingLine = 0;
    QList<Column> columns;
    /// Without titles, headings and comments.
    QList<SheetRow> body;
    /// While there is one, the body cannot be read.
    QList<Mistake> mistakes;
    /// Sentences on what was passed over or assumed.
    QStringList warnings;

    /// From 0, in their order.
    QList<qsizetype> columnsWith(RosterField field) const;
    bool has(RosterField field) const { return !columnsWith(field).isEmpty(); }
};

/// The line that holds the headings; 0 if none seems to.
qsizetype findHeadingLine(const QList<SheetRow>& rows);

/// Throws `WrongCall` for a line or column that is not there, and `TooLarge` for too many columns.
Layout layoutOf(const QList<SheetRow>& rows, qsizetype headingLine, const QList<ColumnChoice>& choices);

} // namespace muster::sheets
