#include "ui/widgets/tab_stops.h"

#include <QLayout>
#include <QScrollArea>
#include <QSplitter>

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

} // namespace muster::ui
