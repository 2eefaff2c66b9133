#include "ui/keys/confirmation_plot.h"

#include <QPainter>

namespace muster::ui {

ConfirmationPlot::ConfirmationPlot(const Theme& theme) : m_theme(theme)
{
    setObjectName("confirmationPlot");
    setAccessibleName(tr("Plot of how confirmations came in"));
    setMinimumHeight(8 * fontMetrics().height());
}

void ConfirmationPlot::setCurve(const QList<api::ConfirmationPoint>& points, int radios)
{
    m_points = points;
    m_radios = radios;
    setAccessibleDescription(inWords());
    update();
}

QString ConfirmationPlot::inWords() const
{
    if (m_points.isEmpty()) {
        return m_radios == 0
                   ? tr("It has been sent to no radio.")
                   : tr("It was sent to %n radio(s), and none is on record as having taken it.", nullptr, m_radios);
    }
    const api::ConfirmationPoint& last = m_points.last();
    const QString extent =
        tr("It was sent to %n radio(s); %1 confirmed or acknowledged it.", nullptr, m_radios).arg(last.radios);
    if (last.radios == 1) {
        return tr("%1 That took %2.").arg(extent, duration(last.afterMs));
    }
    const auto half = std::ranges::lower_bound(m_points, (last.radios + 1) / 2, {}, &api::ConfirmationPoint::radios);
    return tr("%1 The first did so after %2, half of them within %3, and the last after %4.")
        .arg(extent, duration(m_points.first().afterMs), duration(half->afterMs), duration(last.afterMs));
}

ConfirmationPlot::Axis ConfirmationPlot::axisFor(qint64 most)
{
    constexpr qint64 mostSteps = 6;
    for (qint64 decade = 1;; decade *= 10) {
        for (const qint64 step : {decade, 2 * decade, 5 * decade}) {
            if (most < step * mostSteps) {
                return {step, (most / step + 1) * step};
            }
        }
    }
}

ConfirmationPlot::TimeUnit ConfirmationPlot::unitFor(qint64 ms)
{
    const QList<TimeUnit> units{{86'400'000, tr("d")}, {3'600'000, tr("h")}, {60'000, tr("min")}, {1000, tr("s")}};
    const auto unit = std::ranges::find_if(units, [ms](const TimeUnit& each) { return ms >= 3 * each.ms; });
    return unit != units.end() ? *unit : TimeUnit{1, tr("ms")};
}

QString ConfirmationPlot::duration(qint64 ms)
{
    const TimeUnit unit = unitFor(ms);
    return tr("%1\u00a0%2").arg((ms + unit.ms / 2) / unit.ms).arg(unit.name);
}

void ConfirmationPlot::paintAxes(QPainter& painter, const QRectF& area, Axis time, Axis count,
                                 const QString& unit) const
{
    const double line = painter.fontMetrics().height();
    painter.setPen(m_theme.colour(Token::Muted));
    for (qint64 tick = 0; tick <= count.end; tick += count.step) {
        const double y = area.bottom() - area.height() * static_cast<double>(tick) / static_cast<double>(count.end);
        painter.fillRect(QRectF(area.left(), y, area.width(), 1),
                         m_theme.colour(tick == 0 ? Token::Outline : Token::Border));
        painter.drawText(QRectF(0, y - line / 2, area.left() - 8, line), Qt::AlignRight, locale().toString(tick));
    }
    for (qint64 tick = 0; tick <= time.end; tick += time.step) {
        const double x = area.left() + area.width() * static_cast<double>(tick) / static_cast<double>(time.end);
        painter.fillRect(QRectF(x, area.bottom(), 1, 4), m_theme.colour(Token::Outline));
        painter.drawText(QRectF(x - 2 * line, area.bottom() + 6, 4 * line, line), Qt::AlignHCenter,
                         locale().toString(tick));
    }
    painter.drawText(QRectF(area.left(), height() - line, area.width(), line), Qt::AlignHCenter,
                     tr("Time since the key was made (%1)").arg(unit));
    painter.save();
    painter.rotate(-90);
    painter.drawText(QRectF(-area.bottom(), 0, area.height(), line), Qt::AlignHCenter, tr("Radios that have it"));
    painter.restore();
}

void ConfirmationPlot::paintEvent(QPaintEvent* /*event*/)
{
    QPainter painter(this);
    painter.setFont(m_theme.font(Face::Small));
    const qint64 longest = m_points.isEmpty() ? 5000 : m_points.last().afterMs;
    const TimeUnit unit = unitFor(longest);
    const Axis time = axisFor(longest / unit.ms);
    const Axis count = axisFor(m_radios);
    const double line = painter.fontMetrics().height();
    const double left = line + 16 + painter.fontMetrics().horizontalAdvance(locale().toString(count.end));
    const QRectF area = QRectF(rect()).adjusted(left, line, -1.5 * line, -2 * line - 12);
    paintAxes(painter, area, time, count, unit.name);

    const auto at = [&](qint64 ms, int radios) {
        return QPointF(area.left() + area.width() * static_cast<double>(ms) / static_cast<double>(time.end * unit.ms),
                       area.bottom() - area.height() * radios / static_cast<double>(count.end));
    };
    const double goal = at(0, m_radios).y();
    painter.setPen(QPen(m_theme.colour(Token::Muted), 1, Qt::DashLine));
    painter.drawLine(QPointF(area.left(), goal), QPointF(area.right(), goal));
    painter.drawText(QPointF(area.left() + 6, goal - 5), tr("Sent to %n radio(s)", nullptr, m_radios));
    if (m_points.isEmpty()) {
        return;
    }

    QPolygonF steps({area.bottomLeft()});
    for (const api::ConfirmationPoint& point : std::as_const(m_points)) {
        const QPointF corner = at(point.afterMs, point.radios);
        steps << QPointF(corner.x(), steps.last().y()) << corner;
    }
    steps << QPointF(area.right(), steps.last().y());
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(m_theme.colour(Token::Good), 2));
    painter.drawPolyline(steps);
    painter.setPen(Qt::NoPen);
    painter.setBrush(m_theme.colour(Token::Good));
    painter.setOpacity(0.12);
    painter.drawPolygon(steps << area.bottomRight());
}

} // namespace muster::ui
