#pragma once

#include <QStringList>

namespace muster::sheets {

/// Rows of text under headings, as people read them. Each row has one cell for each heading.
struct CellTable {
    QString title;
    QStringList headings;
    QList<QStringList> rows;
};

} // namespace muster::sheets
