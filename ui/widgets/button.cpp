#include "ui/widgets/button.h"

#include <QAction>
#include <QStyleOptionButton>
#include <QStylePainter>

namespace muster::ui {

Button::Button(const QString& name, const QString& text, Kind kind) : QPushButton(text)
{
    static constexpr std::array kinds{"plain", "primary", "danger", "destructive", "link", "chip"};
    setObjectName(name);
    setProperty("kind", kinds[static_cast<std::size_t>(kind)]);
    setAutoDefault(false);
    setFocusPolicy(Qt::TabFocus);
    if (kind == Kind::Link) {
        setCursor(Qt::PointingHandCursor);
    }
}

Button::Button(QAction* action, Kind kind) : Button(action->objectName() + "Button", action->iconText(), kind)
{
    if (kind == Kind::Primary) {
        showShortcutOf(action);
    }
    setToolTip(action->toolTip());
    setAccessibleDescription(action->toolTip());
    setEnabled(action->isEnabled());
    connect(action, &QAction::enabledChanged, this, &QWidget::setEnabled);
    connect(this, &QPushButton::clicked, action, &QAction::trigger);
}

void Button::showShortcutOf(const QAction* action)
{
    m_shortcut = action->shortcut().toString(QKeySequence::NativeText);
}

QFont Button::shortcutFont() const
{
    QFont small = font();
    small.setPointSizeF(small.pointSizeF() * 0.85);
    small.setWeight(QFont::Normal);
    return small;
}

int Button::shortcutWidth() const
{
    return m_shortcut.isEmpty() ? 0 : QFontMetrics(shortcutFont()).horizontalAdvance(m_shortcut) + 10;
}

QSize Button::sizeHint() const
{
    return QPushButton::sizeHint() + QSize(shortcutWidth(), 0);
}

void Button::paintEvent(QPaintEvent* event)
{
    if (m_shortcut.isEmpty()) {
        QPushButton::paintEvent(event);
        return;
    }
    QStyleOptionButton option;
    initStyleOption(&option);
    option.text.clear();
    QStylePainter painter(this);
    painter.drawControl(QStyle::CE_PushButton, option);
    const QRect inside = style()->subElementRect(QStyle::SE_PushButtonContents, &option, this);
    painter.setPen(palette().color(QPalette::ButtonText));
    painter.drawText(inside, Qt::AlignLeft | Qt::AlignVCenter, text());
    painter.setFont(shortcutFont());
    painter.drawText(inside, Qt::AlignRight | Qt::AlignVCenter, m_shortcut);
}

} // namespace muster::ui
