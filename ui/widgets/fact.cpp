#include "ui/widgets/fact.h"

#include "ui/widgets/form.h"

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

Fact::Fact(QBoxLayout* cells, const QString& name, int share)
    : m_caption(new Label({}, Face::Small, Token::Muted, Label::Fit::Elide)),
      m_value(new Label({}, Face::Strong, Token::Text, Label::Fit::Elide)),
      m_note(new KeyLink)
{
    m_value->setObjectName(name + "Fact");
    m_note->setObjectName(name + "Note");
    QBoxLayout* cell = addCell(cells, share);
    cell->addWidget(m_caption);
    cell->addSpacing(2);
    cell->addWidget(m_value);
    cell->addWidget(m_note);
    cell->addStretch();
}

QBoxLayout* Fact::addCell(QBoxLayout* cells, int share)
{
    if (cells->count() > 0) {
        cells->addWidget(divider());
    }
    auto* cell = new QWidget;
    cell->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    cells->addWidget(cell, share);
    return column(cell, 1, {16, 10, 16, 10});
}

void Fact::set(const QString& caption, const QString& value, const QString& note, Face noteFace, Token tone) const
{
    m_caption->setText(caption);
    m_value->setText(value);
    setTone(m_value, tone);
    m_note->setText(note);
    m_note->setFace(noteFace);
}

} // namespace muster::ui
