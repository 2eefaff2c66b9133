#pragma once

#include "sheets/columns.h"

#include <QScrollArea>

class QComboBox;
class QGridLayout;

namespace muster::ui {

class Label;

/// A line for each column of a roster: its heading, its first values, and a choice of what it holds.
class ColumnList : public QScrollArea {
    Q_OBJECT

public:
    ColumnList();

    void setColumns(const QList<sheets::Column>& columns);

signals:
    /// By the user. Columns count from 1.
    void chosen(qsizetype column, muster::sheets::RosterField field);

private:
    struct Line {
        Label* heading;
        Label* examples;
        QComboBox* field;
    };

    static QString titleOf(sheets::RosterField field);
    void addLine();

    QGridLayout* m_grid;
    QList<Line> m_lines;
};

} // namespace muster::ui
