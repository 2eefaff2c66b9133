#include "ui/import/reading_view.h"

#include "sheets/text_decoding.h"
#include "ui/widgets/form.h"
#include "ui/widgets/label.h"
#include "ui/widgets/notice.h"

#include <QEvent>
#include <QGridLayout>
#include <QPlainTextEdit>

namespace muster::ui {
namespace {

// The wheel must scroll the list, and not change the choice that passes under the pointer.
class WheelPasser : public QObject {
public:
    using QObject::QObject;

    bool eventFilter(QObject* /*watched*/, QEvent* event) override
    {
        const bool isWheel = event->type() == QEvent::Wheel;
        if (isWheel) {
            event->ignore();
        }
        return isWheel;
    }
};

} // namespace

ColumnList::ColumnList() : m_grid(new QGridLayout)
{
    setObjectName("rosterColumns");
    setAccessibleName(tr("Columns"));
    setFocusPolicy(Qt::NoFocus);
    setWidgetResizable(true);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setMinimumHeight(7 * fontMetrics().height());

    m_grid->setHorizontalSpacing(12);
    m_grid->setVerticalSpacing(4);
    m_grid->setColumnStretch(0, 2);
    m_grid->setColumnStretch(1, 3);
    for (int place = 0; const QString& caption : {tr("Column"), tr("Starts with"), tr("Read as")}) {
        m_grid->addWidget(new Label(caption, Face::Small, Token::Muted), 0, place++);
    }
    auto* content = new QWidget;
    content->setObjectName("scrolled");
    QVBoxLayout* layout = column(content, 0);
    layout->addLayout(m_grid);
    layout->addStretch();
    setWidget(content);
}

// Lines are kept and filled again, so that the one that is being corrected keeps the focus.
void ColumnList::setColumns(const QList<sheets::Column>& columns)
{
    constexpr qsizetype mostLines = 200;
    while (m_lines.size() < std::min(columns.size(), mostLines)) {
        addLine();
    }
    for (qsizetype place = 0; place < m_lines.size(); ++place) {
        const Line& line = m_lines.at(place);
        const sheets::Column shown = columns.value(place);
        const QString heading = shown.heading.isEmpty() ? tr("(no heading)") : shown.heading;
        line.heading->setText(QString("%1  %2").arg(QString::number(place + 1), heading));
        line.examples->setText(shown.examples.join(" · ").simplified().left(200));
        line.field->setAccessibleName(tr("Column %1, %2").arg(QString::number(place + 1), heading));
        line.field->setCurrentIndex(shown.field ? static_cast<int>(*shown.field) : -1);
        for (QWidget* widget : std::initializer_list<QWidget*>{line.heading, line.examples, line.field}) {
            widget->setVisible(place < columns.size());
        }
    }
}

void ColumnList::addLine()
{
    const int number = static_cast<int>(m_lines.size()) + 1;
    const Line line{new Label({}, Face::Medium, Token::Text, Label::Fit::Elide),
                    new Label({}, Face::Small, Token::Muted, Label::Fit::Elide),
                    comboBox("column" + QString::number(number))};
    for (std::size_t field = 0; field < namesOf(sheets::RosterField{}).size(); ++field) {
        line.field->addItem(titleOf(static_cast<sheets::RosterField>(field)));
    }
    line.field->installEventFilter(new WheelPasser(line.field));
    line.field->setPlaceholderText(tr("Choose…"));
    line.field->setMaxVisibleItems(line.field->count());
    line.field->setMinimumWidth(12 * fontMetrics().height());
    connect(line.field, &QComboBox::activated, this,
            [this, number](int field) { emit chosen(number, static_cast<sheets::RosterField>(field)); });
    for (Label* label : {line.heading, line.examples}) {
        label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    }
    m_grid->addWidget(line.heading, number, 0);
    m_grid->addWidget(line.examples, number, 1);
    m_grid->addWidget(line.field, number, 2);
    m_lines.append(line);
}

QString ColumnList::titleOf(sheets::RosterField field)
{
    using enum sheets::RosterField;
    switch (field) {
    case Ignored: return tr("Not imported");
    case Id: return tr("Member's ID");
    case Name: return tr("Member's name");
    case Groups: return tr("List of groups");
    case Group: return tr("One group's name");
    case Mark: return tr("Marks for this group");
    case Members: return tr("List of members' IDs");
    case GroupId: return tr("Group's ID");
    case ReceiveOnly: return tr("Receive only");
    case Preconfigured: return tr("Preconfigured group");
    case MayRegroup: return tr("May regroup");
    case McvideoId: return tr("MCVideo ID");
    case McdataId: return tr("MCData ID");
    }
    return {};
}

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
