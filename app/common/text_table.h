#pragma once

#include <QStringList>

namespace muster::app {

/// Plain text in aligned columns. Cells are made `printable`.
class TextTable {
public:
    TextTable() = default;
    explicit TextTable(const QStringList& headings) { add(headings); }

    void add(const QStringList& cells);
    QStringList lines() const;
    /// To standard output.
    void print() const;

private:
    QList<QStringList> m_rows;
};

} // namespace muster::app
