#include "ui/widgets/indicators.h"

#include <QPainter>

namespace muster::ui {

MarkView::MarkView(const Theme& theme, Mark mark, Token tone) : m_theme(theme), m_mark(mark), m_tone(tone)
{
    setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
}

void MarkView::setMark(Mark mark, Token tone)
{
    m_mark = mark;
    m_tone = tone;
    update();
}

QSize MarkView::sizeHint() const
{
    const int line = fontMetrics().height();
    return {line - 2, line};
}

void MarkView::paintEvent(QPaintEvent* /*event*/)
{
    QPainter painter(this);
    paintMark(painter, QRect(0, (height() - width()) / 2, width(), width()), m_mark, m_theme.colour(m_tone));
}

TallyBar::TallyBar(const Theme& theme) : m_theme(theme)
{
    setFixedHeight(thickness);
}

void TallyBar::setTally(const Tally& tally)
{
    m_tally = tally;
    update();
}

void TallyBar::paintEvent(QPaintEvent* /*event*/)
{
    QPainter painter(this);
    paintTally(painter, rect(), m_tally, m_theme);
}

} // namespace muster::ui
