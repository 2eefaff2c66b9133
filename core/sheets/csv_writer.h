#pragma once

#include <QStringList>

namespace muster::sheets {

/// Rows of text under headings, as people read them. Each row has one cell for each heading.
struct CellTable {
    QString title;
    QStringList headings;
    QList<QStringList> rows;
};

/// The headings and rows, without the title, as RFC 4180 has it: commas, CR LF, and quotes where needed. It is UTF-8
/// with a byte order mark, without which Excel assumes the local code page. Every cell is `guarded`.
QByteArray writeCsv(const CellTable& table);

/// Keeps a spreadsheet from taking the cell for a formula, by an apostrophe before a leading =, +, -, @, tab or CR.
/// A cell that has only apostrophes before one of those gets one more, so that no two cells come out alike.
QString guarded(const QString& cell);
/// Undoes `guarded`. Any other leading apostrophe, as in 't Hooft, stays.
QString unguarded(const QString& cell);

} // namespace muster::sheets
