#pragma once

#include <QWidget>

namespace muster::ui {

/// The widgets within `widget` that take the focus by Tab, hidden ones too, in the order of their layouts.
QWidgetList tabStopsIn(const QWidget* widget);

/// Passes the focus to the next or the previous of those that can take it now. False if none of them had it.
bool passFocusWithin(const QWidget* widget, bool forward);

} // namespace muster::ui
