#pragma once

#include "base/error.h"
#include "sheets/columns.h"
#include "sheets/roster_reader.h"
#include "ui/theme/theme.h"

#include <QScrollArea>
#include <QWidget>

class QComboBox;
class QGridLayout;
class QPlainTextEdit;

namespace muster::ui {

class Label;
class ColumnList;
class Notice;

/// A line for each column of a roster: its heading, its first values, and a choice of what it holds.
class ColumnList : public QScrollArea {
    Q_OBJECT

public:
    ColumnList();

    void setColumns(const QList<sheets::Column>& columns);

signals:
    /// The user has chosen what a column holds. Columns count from 1.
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

/// How a roster was understood and what is wrong with it, with the means to correct the former.
class ReadingView : public QWidget {
    Q_OBJECT

public:
    explicit ReadingView(const Theme& theme);

    const sheets::RosterChoices& choices() const { return m_choices; }
    /// For another file: forgets the choices too.
    void reset();
    void showReading(const sheets::RosterReading& reading);
    /// For a file in which no table was found.
    void showRefusal(const Error& error);

signals:
    void choicesChanged();

private:
    static QWidget* captioned(const QString& caption, QComboBox* box);
    void offerEncodings();
    void showMistakes(const QList<sheets::Mistake>& mistakes);

    sheets::RosterChoices m_choices;
    QComboBox* m_sheet;
    QComboBox* m_encoding;
    QComboBox* m_headings;
    ColumnList* m_columns;
    Notice* m_notice;
    QPlainTextEdit* m_mistakes;
};

} // namespace muster::ui
