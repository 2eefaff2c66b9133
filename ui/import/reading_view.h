#pragma once

#include "base/error.h"
#include "sheets/roster_reader.h"
#include "ui/theme/theme.h"

#include <QWidget>

class QComboBox;
class QPlainTextEdit;

namespace muster::ui {

class ColumnList;
class Notice;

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
