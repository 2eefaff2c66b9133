#include "ui/import/reading_view.h"

#include "sheets/text_decoding.h"
#include "ui/import/column_list.h"
#include "ui/widgets/form.h"
#include "ui/widgets/notice.h"

#include <QPlainTextEdit>

namespace muster::ui {

ReadingView::ReadingView(const Theme& theme)
    : m_sheet(comboBox("sheet")),
      m_encoding(comboBox("encoding")),
      m_headings(comboBox("headings")),
      m_columns(new ColumnList),
      m_notice(new Notice(theme, "rosterNotice")),
      m_mistakes(new QPlainTextEdit)
{
    offerEncodings();
    m_mistakes->setObjectName("mistakes");
    m_mistakes->setAccessibleName(tr("Mistakes"));
    m_mistakes->setProperty("kind", "card");
    m_mistakes->setReadOnly(true);
    m_mistakes->setTabChangesFocus(true);
    m_mistakes->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored);
    m_mistakes->setMinimumHeight(5 * fontMetrics().height());
    m_mistakes->document()->setDocumentMargin(8);

    QVBoxLayout* layout = column(this, 10);
    QHBoxLayout* top = row(nullptr, 12);
    layout->addLayout(top);
    top->addWidget(captioned(tr("Sheet"), m_sheet), 1);
    top->addWidget(captioned(tr("Encoding"), m_encoding), 1);
    top->addWidget(captioned(tr("Headings"), m_headings), 1);
    layout->addWidget(m_columns, 3);
    layout->addWidget(m_notice);
    layout->addWidget(m_mistakes, 2);
    layout->addStretch();

    connect(m_sheet, &QComboBox::activated, this, [this] {
        m_choices = {.sheet = m_sheet->currentText()};
        emit choicesChanged();
    });
    connect(m_encoding, &QComboBox::activated, this, [this] {
        m_choices.encoding = m_encoding->currentData().toString();
        emit choicesChanged();
    });
    connect(m_headings, &QComboBox::activated, this, [this] {
        m_choices.headingLine = m_headings->currentData().toLongLong();
        m_choices.columns.clear();
        emit choicesChanged();
    });
    connect(m_columns, &ColumnList::chosen, this, [this](qsizetype number, sheets::RosterField field) {
        m_choices.columns.append({QString::number(number), field});
        emit choicesChanged();
    });
    reset();
}

QWidget* ReadingView::captioned(const QString& caption, QComboBox* box)
{
    auto* holder = new QWidget;
    addField(column(holder, 0), caption, box);
    return holder;
}

void ReadingView::offerEncodings()
{
    const std::pair<const char*, QString> encodings[] = {
        {"UTF-8", tr("Unicode")},
        {"UTF-16LE", tr("Unicode")},
        {"windows-1252", tr("Western")},
        {"ISO-8859-15", tr("Western")},
        {"macintosh", tr("Western")},
        {"IBM850", tr("Western, DOS")},
        {"windows-1250", tr("Central European")},
        {"ISO-8859-2", tr("Central European")},
        {"windows-1257", tr("Baltic")},
        {"windows-1251", tr("Cyrillic")},
        {"windows-1253", tr("Greek")},
        {"windows-1254", tr("Turkish")},
        {"windows-1255", tr("Hebrew")},
        {"windows-1256", tr("Arabic")},
        {"GB18030", tr("Simplified Chinese")},
        {"Big5", tr("Traditional Chinese")},
        {"Shift_JIS", tr("Japanese")},
        {"windows-949", tr("Korean")},
    };
    m_encoding->addItem({});
    for (const auto& [name, script] : encodings) {
        m_encoding->addItem(QString("%1 (%2)").arg(script, name), QString(name));
    }
}

void ReadingView::reset()
{
    m_choices = {};
    m_encoding->setCurrentIndex(0);
    m_encoding->setItemText(0, tr("Automatic"));
    for (QWidget* part : std::initializer_list<QWidget*>{m_sheet->parentWidget(), m_encoding->parentWidget(),
                                                         m_headings->parentWidget(), m_columns, m_mistakes}) {
        part->hide();
    }
    m_sheet->clear();
    m_notice->clear();
}

void ReadingView::showReading(const sheets::RosterReading& reading)
{
    m_sheet->clear();
    m_sheet->addItems(reading.sheets);
    m_sheet->setCurrentText(reading.sheet);
    m_sheet->parentWidget()->setVisible(!reading.sheets.isEmpty());
    m_encoding->parentWidget()->setVisible(reading.sheets.isEmpty());
    if (m_choices.encoding.isEmpty()) {
        m_encoding->setItemText(0, tr("Automatic (%1)").arg(reading.encoding));
    }

    m_headings->clear();
    m_headings->addItem(tr("None"), 0);
    for (const sheets::SheetRow& each : reading.firstRows) {
        const QString start = each.cells.join(", ").simplified().left(60);
        m_headings->addItem(tr("Line %1: %2").arg(QString::number(each.line), start), each.line);
    }
    m_headings->setPlaceholderText(tr("Line %1").arg(reading.headingLine));
    m_headings->setCurrentIndex(m_headings->findData(reading.headingLine));
    m_headings->parentWidget()->show();

    m_columns->setColumns(reading.columns);
    m_columns->show();
    m_notice->say(Token::Warning, reading.warnings.join(u'\n'));
    showMistakes(reading.mistakes);
    chainInReadingOrder(window());
}

void ReadingView::showMistakes(const QList<sheets::Mistake>& mistakes)
{
    QStringList lines;
    lines.reserve(mistakes.size());
    for (const sheets::Mistake& mistake : mistakes) {
        lines.append(mistake.sentence());
    }
    m_mistakes->setPlainText(lines.join(u'\n'));
    m_mistakes->setVisible(!mistakes.isEmpty());
    if (!mistakes.isEmpty()) {
        m_notice->say(Token::Danger, tr("The roster has %n mistake(s). Correct the file, or how it is read.", nullptr,
                                        static_cast<int>(mistakes.size())));
    }
}

void ReadingView::showRefusal(const Error& error)
{
    // Another encoding, or another sheet, may yet hold a table.
    m_encoding->parentWidget()->setVisible(sheets::asksForEncoding(error) || !m_choices.encoding.isEmpty());
    m_headings->parentWidget()->hide();
    m_columns->hide();
    m_mistakes->hide();
    m_notice->refuse(error);
}

} // namespace muster::ui
