#include "ui/theme/marks.h"

#include <QIconEngine>
#include <QPainter>
#include <QPainterPath>

#include <numeric>

namespace muster::ui {
namespace {

class MarkEngine final : public QIconEngine {
public:
    MarkEngine(const Theme& theme, Mark mark, Token tone) : m_theme(theme), m_mark(mark), m_tone(tone) {}

    QIconEngine* clone() const override { return new MarkEngine(m_theme, m_mark, m_tone); }
    void paint(QPainter* painter, const QRect& rect, QIcon::Mode /*mode*/, QIcon::State /*state*/) override
    {
        paintMark(*painter, QRect(rect.topLeft(), QSize(rect.height(), rect.height())), m_mark, m_theme.colour(m_tone));
    }
    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override
    {
        QPixmap picture(size);
        picture.fill(Qt::transparent);
        QPainter painter(&picture);
        paint(&painter, picture.rect(), mode, state);
        return picture;
    }

private:
    const Theme& m_theme;
    Mark m_mark;
    Token m_tone;
};

/// On a square of 14 by 14.
void drawShape(QPainter& painter, Mark mark, const QColor& colour)
{
    const auto line = [&](std::initializer_list<QPointF> points) {
        painter.drawPolyline(points.begin(), static_cast<int>(points.size()));
    };
    const QRectF round(1.5, 1.5, 11, 11);
    switch (mark) {
    case Mark::None: break;
    case Mark::Tick: line({{2.5, 7.5}, {5.5, 10.5}, {11.5, 3.5}}); break;
    case Mark::Cross:
        line({{3, 3}, {11, 11}});
        line({{11, 3}, {3, 11}});
        break;
    case Mark::Clock:
        painter.drawEllipse(round);
        line({{7, 4}, {7, 7}, {9.5, 8}});
        break;
    case Mark::Arrow:
        line({{2, 7}, {12, 7}});
        line({{8, 3}, {12, 7}, {8, 11}});
        break;
    case Mark::Onward:
        line({{2.5, 3}, {6.5, 7}, {2.5, 11}});
        line({{7.5, 3}, {11.5, 7}, {7.5, 11}});
        break;
    case Mark::Back:
        line({{2, 7}, {12, 7}});
        line({{6, 3}, {2, 7}, {6, 11}});
        break;
    case Mark::Half:
        painter.drawEllipse(round);
        painter.setBrush(colour);
        painter.drawPie(round, 90 * 16, 180 * 16);
        break;
    case Mark::Dash:
        painter.drawEllipse(round);
        line({{4.5, 7}, {9.5, 7}});
        break;
    case Mark::Alert:
        line({{7, 1.5}, {13, 12.3}, {1, 12.3}, {7, 1.5}});
        line({{7, 5.6}, {7, 8}});
        painter.drawPoint(QPointF(7, 10.2));
        break;
    case Mark::Info:
        painter.drawEllipse(round);
        line({{7, 7}, {7, 9.7}});
        painter.drawPoint(QPointF(7, 4.5));
        break;
    case Mark::Dot: painter.setBrush(colour); [[fallthrough]];
    case Mark::Ring: painter.drawEllipse(QPointF(7, 7), 3.5, 3.5); break;
    case Mark::TickedBox: line({{3.8, 7.3}, {6, 9.5}, {10.2, 4.6}}); [[fallthrough]];
    case Mark::Box: painter.drawRoundedRect(QRectF(0.8, 0.8, 12.4, 12.4), 2.5, 2.5); break;
    }
}

} // namespace

Mark markOf(HoldingState state)
{
    switch (state) {
    case HoldingState::Rejected: return Mark::Cross;
    case HoldingState::Withdrawing:
    case HoldingState::Unproven: return Mark::Back;
    case HoldingState::Pending: return Mark::Clock;
    case HoldingState::Withdrawn: return Mark::Dash;
    case HoldingState::Sent: return Mark::Arrow;
    case HoldingState::Relayed: return Mark::Onward;
    case HoldingState::Acknowledged: return Mark::Half;
    case HoldingState::Confirmed: return Mark::Tick;
    }
    return Mark::None;
}

Token toneOf(HoldingState state)
{
    switch (state) {
    case HoldingState::Rejected: return Token::Danger;
    case HoldingState::Withdrawing:
    case HoldingState::Pending: return Token::Warning;
    case HoldingState::Withdrawn: return Token::Muted;
    case HoldingState::Sent: return Token::Accent;
    case HoldingState::Unproven:
    case HoldingState::Relayed:
    case HoldingState::Acknowledged: return Token::Unproven;
    case HoldingState::Confirmed: return Token::Good;
    }
    return Token::Muted;
}

Token toneOf(const Tally& tally)
{
    for (std::size_t state = 0; state < tally.counts.size(); ++state) {
        if (tally.counts[state] > 0) {
            return toneOf(static_cast<HoldingState>(state));
        }
    }
    return Token::Muted;
}

void paintMark(QPainter& painter, const QRectF& square, Mark mark, const QColor& colour)
{
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.translate(square.topLeft());
    painter.scale(square.width() / 14, square.height() / 14);
    painter.setPen(QPen(colour, 1.4, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    painter.setBrush(Qt::NoBrush);
    drawShape(painter, mark, colour);
    painter.restore();
}

QIcon markIcon(const Theme& theme, Mark mark, Token tone)
{
    return QIcon(new MarkEngine(theme, mark, tone));
}

void paintTally(QPainter& painter, const QRectF& bar, const Tally& tally, const Theme& theme)
{
    constexpr double least = 4;
    constexpr double gap = 1;
    const int total = std::accumulate(tally.counts.begin(), tally.counts.end(), 0);
    const auto segments = static_cast<double>(std::ranges::count_if(tally.counts, [](int count) { return count > 0; }));
    const double shared = bar.width() + gap - segments * (least + gap);

    // Tones that are dark enough for text on a light page are hard to tell apart in a thin bar.
    const int brightness = theme.colour(Token::Page).lightness() > theme.colour(Token::Text).lightness() ? 140 : 100;

    QPainterPath outline;
    outline.addRoundedRect(bar, bar.height() / 2, bar.height() / 2);
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    if (total == 0) {
        painter.fillPath(outline, theme.colour(Token::Border));
    }
    double left = bar.left();
    for (std::size_t state = tally.counts.size(); state-- > 0;) {
        if (const int count = tally.counts[state]; count > 0) {
            const double width = least + shared * count / total;
            QPainterPath segment;
            segment.addRect(std::round(left), bar.top() - 1, std::round(left + width) - std::round(left),
                            bar.height() + 2);
            const QColor tone = theme.colour(toneOf(static_cast<HoldingState>(state)));
            painter.fillPath(outline.intersected(segment), tone.lighter(brightness));
            left += width + gap;
        }
    }
    painter.restore();
}

} // namespace muster::ui
