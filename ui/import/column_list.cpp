#include "ui/import/column_list.h"

#include "ui/widgets/form.h"
#include "ui/widgets/label.h"

#include <QEvent>
#include <QGridLayout>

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

} // namespace muster::ui
