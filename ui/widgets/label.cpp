#include "ui/widgets/label.h"

#include "ui/theme/wording.h"

#include <QEvent>
#include <QPainter>
#include <QStyle>

namespace muster::ui {
namespace {

void setStyleProperty(QWidget* widget, const char* name, const QString& value)
{
    if (widget->property(name) == value) {
        return;
    }
    widget->setProperty(name, value);
    if (widget->testAttribute(Qt::WA_WState_Polished)) {
        widget->style()->unpolish(widget);
        widget->style()->polish(widget);
        widget->update();
    }
}

} // namespace

void setTone(QWidget* widget, Token tone)
{
    setStyleProperty(widget, "tone", nameOf(tone));
}

Label::Label(const QString& text, Face face, Token tone, Fit fit) : m_fit(fit)
{
    setTextFormat(Qt::PlainText);
    setWordWrap(fit == Fit::Wrap);
    setFace(face);
    setTone(this, tone);
    setText(text);
}

void Label::setFace(Face face)
{
    setStyleProperty(this, "face", nameOf(face));
}

QSize Label::minimumSizeHint() const
{
    const QSize whole = QLabel::minimumSizeHint();
    return m_fit == Fit::Whole ? whole : QSize(std::min(whole.width(), 2 * fontMetrics().height()), whole.height());
}

bool Label::isCut() const
{
    return m_fit == Fit::Elide && sizeHint().width() > width();
}

bool Label::event(QEvent* event)
{
    if (event->type() == QEvent::ToolTip && m_fit == Fit::Elide) {
        setToolTip(isCut() ? plainToolTip(text()) : QString());
    }
    return QLabel::event(event);
}

void Label::paintEvent(QPaintEvent* event)
{
    if (!isCut()) {
        QLabel::paintEvent(event);
        return;
    }
    QPainter painter(this);
    painter.drawText(rect(), static_cast<int>(alignment()), fontMetrics().elidedText(text(), Qt::ElideRight, width()));
}

} // namespace muster::ui
