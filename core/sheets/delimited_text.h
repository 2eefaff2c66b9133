#pragma once

#include <QStringList>

namespace muster::sheets {

struct Row {
    /// The line on which the row starts, from 1.
    qsizetype line = 0;
    /// Trimmed.
    QStringList cells;
};

/// Splits decoded text as RFC 4180 says, and leaves out blank rows and lines that start with `# `. The separator is
/// the one that a first line such as `sep=;` names, or else the first tab, comma or semicolon of the first row.
/// Throws `Malformed` for broken quoting.
QList<Row> splitRows(const QString& text);

} // namespace muster::sheets
