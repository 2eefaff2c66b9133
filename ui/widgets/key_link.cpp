#include "ui/widgets/key_link.h"

#include <QKeyEvent>
#include <QPainter>

namespace muster::ui {

KeyLink::KeyLink() : Label({}, Face::Small, Token::Muted, Fit::Elide) {}

void KeyLink::setKey(const QString& keyId)
{
    if (std::exchange(m_keyId, keyId) == keyId) {
        return;
    }
    const bool isLink = !keyId.isEmpty();
    setTone(this, isLink ? Token::Accent : Token::Muted);
    setCursor(isLink ? Qt::PointingHandCursor : Qt::ArrowCursor);
    setFocusPolicy(isLink ? Qt::TabFocus : Qt::NoFocus);
    setAccessibleDescription(isLink ? tr("Opens the page of key %1").arg(keyId) : QString());
}

void KeyLink::mousePressEvent(QMouseEvent* event)
{
    if (!m_keyId.isEmpty() && event->button() == Qt::LeftButton) {
        emit followed(m_keyId);
    }
}

void KeyLink::keyPressEvent(QKeyEvent* event)
{
    if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter || event->key() == Qt::Key_Space) {
        emit followed(m_keyId);
    } else {
        Label::keyPressEvent(event);
    }
}

void KeyLink::paintEvent(QPaintEvent* event)
{
    Label::paintEvent(event);
    if (m_keyId.isEmpty()) {
        return;
    }
    QPainter painter(this);
    const QRect words(0, 0, std::min(fontMetrics().horizontalAdvance(text()), width() - 1), height() - 1);
    if (hasFocus()) {
        painter.drawRect(words);
    } else {
        painter.drawLine(words.bottomLeft(), words.bottomRight());
    }
}

} // namespace muster::ui
