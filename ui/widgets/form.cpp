#include "ui/widgets/form.h"

#include "ui/widgets/button.h"
#include "ui/widgets/label.h"

#include <QDir>
#include <QFileDialog>
#include <QLayout>
#include <QScrollArea>
#include <QSplitter>
#include <QStyledItemDelegate>

namespace muster::ui {
namespace {

void collectTabStops(QWidget* widget, QWidgetList& stops);

void collectTabStops(const QLayout* layout, QWidgetList& stops)
{
    for (int place = 0; layout != nullptr && place < layout->count(); ++place) {
        QLayoutItem* item = layout->itemAt(place);
        if (item->widget() != nullptr) {
            collectTabStops(item->widget(), stops);
        } else {
            collectTabStops(item->layout(), stops);
        }
    }
}

void collectTabStops(QWidget* widget, QWidgetList& stops)
{
    const bool isStop = (widget->focusPolicy() & Qt::TabFocus) != 0;
    if (isStop) {
        stops.append(widget);
    }
    if (const auto* splitter = qobject_cast<QSplitter*>(widget)) {
        for (int place = 0; place < splitter->count(); ++place) {
            collectTabStops(splitter->widget(place), stops);
        }
    } else if (const auto* area = qobject_cast<QScrollArea*>(widget); area != nullptr && area->widget() != nullptr) {
        collectTabStops(area->widget(), stops);
    } else if (!isStop) {
        collectTabStops(widget->layout(), stops);
    }
}

} // namespace

QWidgetList tabStopsIn(const QWidget* widget)
{
    QWidgetList stops;
    collectTabStops(widget->layout(), stops);
    return stops;
}

bool passFocusWithin(const QWidget* widget, bool forward)
{
    QWidgetList stops = tabStopsIn(widget);
    stops.removeIf([](const QWidget* stop) { return !stop->isVisible() || !stop->isEnabled(); });
    const qsizetype place = std::ranges::find_if(stops, &QWidget::hasFocus) - stops.begin();
    if (place == stops.size()) {
        return false;
    }
    stops.at((place + (forward ? 1 : stops.size() - 1)) % stops.size())
        ->setFocus(forward ? Qt::TabFocusReason : Qt::BacktabFocusReason);
    return true;
}

QVBoxLayout* column(QWidget* owner, int spacing, QMargins margins)
{
    auto* layout = new QVBoxLayout(owner);
    layout->setSpacing(spacing);
    layout->setContentsMargins(margins);
    return layout;
}

QHBoxLayout* row(QWidget* owner, int spacing, QMargins margins)
{
    auto* layout = new QHBoxLayout(owner);
    layout->setSpacing(spacing);
    layout->setContentsMargins(margins);
    return layout;
}

QFrame* card()
{
    auto* frame = new QFrame;
    frame->setProperty("kind", "card");
    return frame;
}

QFrame* surface(const QString& name)
{
    auto* frame = new QFrame;
    frame->setObjectName(name);
    return frame;
}

QFrame* divider()
{
    auto* line = new QFrame;
    line->setProperty("kind", "divider");
    line->setFixedWidth(1);
    return line;
}

QProgressBar* busyBar(const QString& accessibleName)
{
    auto* bar = new QProgressBar;
    bar->setRange(0, 0);
    bar->setTextVisible(false);
    bar->setAccessibleName(accessibleName);
    bar->hide();
    return bar;
}

QLineEdit* lineEdit(const QString& name, const QString& placeholder)
{
    auto* edit = new QLineEdit;
    edit->setObjectName(name);
    edit->setPlaceholderText(placeholder);
    return edit;
}

QLineEdit* filterBox(const QString& name, const QString& placeholder)
{
    QLineEdit* edit = lineEdit(name, placeholder);
    edit->setAccessibleName(placeholder);
    return edit;
}

QComboBox* comboBox(const QString& name)
{
    auto* box = new QComboBox;
    box->setObjectName(name);
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    // The usual delegate ignores the style sheet.
    box->setItemDelegate(new QStyledItemDelegate(box));
    return box;
}

QCheckBox* checkBox(const QString& name, const QString& text, bool checked)
{
    auto* box = new QCheckBox(text);
    box->setObjectName(name);
    box->setChecked(checked);
    return box;
}

QRadioButton* radioButton(const QString& name, const QString& text, bool checked)
{
    auto* button = new QRadioButton(text);
    button->setObjectName(name);
    button->setChecked(checked);
    return button;
}

void addField(QBoxLayout* to, const QString& caption, QWidget* field)
{
    auto* label = new Label(caption, Face::Small, Token::Muted);
    label->setBuddy(field);
    (field->focusProxy() != nullptr ? field->focusProxy() : field)->setAccessibleName(caption);
    QVBoxLayout* pair = column(nullptr, 5);
    to->addLayout(pair);
    pair->addWidget(label);
    pair->addWidget(field);
}

void addOption(QBoxLayout* to, QWidget* option, const QString& explanation)
{
    auto* label = new Label(explanation, Face::Small, Token::Muted, Label::Fit::Wrap);
    label->setContentsMargins(24, 0, 0, 0);
    label->setAlignment(Qt::AlignLeft | Qt::AlignTop);
    option->setAccessibleDescription(explanation);
    QVBoxLayout* pair = column(nullptr, 2);
    to->addLayout(pair);
    pair->addWidget(option);
    pair->addWidget(label);
}

void chainInReadingOrder(QWidget* widget)
{
    const QWidgetList stops = tabStopsIn(widget);
    for (qsizetype place = 1; place < stops.size(); ++place) {
        QWidget::setTabOrder(stops[place - 1], stops[place]);
    }
}

PathField::PathField(const QString& name, const QString& purpose, const QString& fileFilter) : m_edit(lineEdit(name))
{
    auto* button = new Button(name + "Browse", tr("Browse…"));
    button->setAccessibleName(purpose);
    button->setAutoDefault(true);
    QHBoxLayout* layout = row(this, 6);
    layout->addWidget(m_edit, 1);
    layout->addWidget(button);
    setFocusProxy(m_edit);
    connect(button, &Button::clicked, this, [=, this] { browse(purpose, fileFilter); });
}

QString PathField::path() const
{
    const QString typed = QDir::fromNativeSeparators(m_edit->text().trimmed());
    return typed == u'~' || typed.startsWith("~/") ? QDir::homePath() + typed.sliced(1) : typed;
}

void PathField::browse(const QString& purpose, const QString& fileFilter)
{
    auto* dialog = new QFileDialog(this, purpose, path(), fileFilter);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setFileMode(fileFilter.isEmpty() ? QFileDialog::Directory : QFileDialog::ExistingFile);
    dialog->setOption(QFileDialog::ShowDirsOnly, fileFilter.isEmpty());
    connect(dialog, &QFileDialog::fileSelected, this,
            [this](const QString& chosen) { m_edit->setText(QDir::toNativeSeparators(chosen)); });
    dialog->resize(QSize(52, 30) * fontMetrics().height());
    dialog->open();
}

} // namespace muster::ui
