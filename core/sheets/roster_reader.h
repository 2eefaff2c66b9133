#pragma once

#include "base/bytes.h"
#include "model/roster.h"
#include "sheets/layout.h"

/// docs/rosters.md has the formats and layouts.
namespace muster::sheets {

/// No roster is larger; callers need read no more of a file.
inline constexpr std::size_t largestRosterFile = std::size_t{32} << 20;

/// What a person has said about a file. What is left empty is worked out.
struct RosterChoices {
    QString encoding;
    /// A name, or a number from 1.
    QString sheet;
    /// 0 for none.
    std::optional<qsizetype> headingLine;
    QList<ColumnChoice> columns;
};

/// How a file was understood, as far as it was.
struct RosterReading {
    /// Empty for a workbook.
    QString encoding;
    /// A workbook's sheets, and the one that was read.
    QStringList sheets;
    QString sheet;
    /// From which to choose the headings.
    QList<SheetRow> firstRows;
    qsizetype headingLine = 0;
    QList<Column> columns;
    /// Sentences on what was passed over or assumed.
    QStringList warnings;
    /// In the order of the file.
    QList<Mistake> mistakes;
    /// Empty if there are mistakes.
    Roster roster;

    /// Throws `InvalidValue` if there are mistakes, with a line for each.
    void requireNoMistakes() const;
};

/// Reads delimited text or an XLSX workbook. An ID without a domain takes `domain`. Throws `Malformed`, `Unsupported`
/// or `TooLarge` for a file that holds no table, and `WrongCall` for a choice that does not fit it.
RosterReading examineRoster(ByteView file, const QString& domain, const RosterChoices& choices = {});

/// The same, but mistakes throw too.
Roster readRoster(ByteView file, const QString& domain, const RosterChoices& choices = {});

} // namespace muster::sheets
