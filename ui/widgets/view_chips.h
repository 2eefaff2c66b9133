#pragma once

#include "ui/widgets/button.h"
#include "ui/widgets/form.h"

#include <QButtonGroup>
#include <QStackedWidget>

namespace muster::ui {

/// A row of chips, and under it the one of several views that is chosen. The first is chosen at the start.
class ViewChips : public QButtonGroup {
public:
    explicit ViewChips(QObject* parent) : QButtonGroup(parent)
    {
        m_layout->addLayout(m_bar);
        m_layout->addWidget(m_views, 1);
        connect(this, &QButtonGroup::idToggled, m_views, [this] { m_views->setCurrentIndex(checkedId()); });
    }

    Button* add(const QString& name, const QString& text, QWidget* view)
    {
        auto* chip = new Button(name, text, Button::Kind::Chip);
        chip->setCheckable(true);
        addButton(chip, m_views->addWidget(view));
        chip->setChecked(m_views->count() == 1);
        m_bar->addWidget(chip);
        return chip;
    }

    bool isChosen(const QString& name) const { return checkedButton()->objectName() == name; }
    /// The row of chips, to which more may be added.
    QBoxLayout* bar() const { return m_bar; }
    /// All of it, which the caller must add to a layout.
    QLayout* layout() const { return m_layout; }

private:
    QVBoxLayout* m_layout = column(nullptr, 8);
    QHBoxLayout* m_bar = row(nullptr, 6);
    QStackedWidget* m_views = new QStackedWidget;
};

} // namespace muster::ui
