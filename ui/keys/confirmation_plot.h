#pragma once

#include "api/requests/key_requests.h"
#include "ui/theme/theme.h"

#include <QWidget>

namespace muster::ui {

/// How many radios had a key, against the time since it was made.
class ConfirmationPlot : public QWidget {
    Q_OBJECT

public:
    explicit ConfirmationPlot(const Theme& theme);

    /// `radios` is how many were sent the key.
    void setCurve(const QList<api::ConfirmationPoint>& points, int radios);
    /// What it shows, in sentences.
    QString inWords() const;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    /// From zero to `end`, with a tick at each `step`.
    struct Axis {
        qint64 step = 1;
        qint64 end = 1;
    };

    struct TimeUnit {
        qint64 ms = 1;
        QString name;
    };

    static Axis axisFor(qint64 most);
    /// The largest unit of time that fits a few times into a duration.
    static TimeUnit unitFor(qint64 ms);
    static QString duration(qint64 ms);
    void paintAxes(QPainter& painter, const QRectF& area, Axis time, Axis count, const QString& unit) const;

    const Theme& m_theme;
    QList<api::ConfirmationPoint> m_points;
    int m_radios = 0;
};

} // namespace muster::ui
