#pragma once

#include "model/states.h"
#include "ui/theme/theme.h"

#include <QIcon>

namespace muster::ui {

/// A shape that says what a colour says. They are drawn, since fonts differ in which symbols they have.
enum class Mark { None, Tick, Cross, Clock, Arrow, Onward, Back, Half, Dash, Alert, Info, Dot, Ring, Box, TickedBox };

Mark markOf(HoldingState state);
Token toneOf(HoldingState state);
/// The tone of the worst state that anybody is in.
Token toneOf(const Tally& tally);

void paintMark(QPainter& painter, const QRectF& square, Mark mark, const QColor& colour);
/// Sharp at any size; width beyond its height is left as a gap. The theme must outlive it.
QIcon markIcon(const Theme& theme, Mark mark, Token tone);

/// One segment for each state, best first. A single member among thousands still shows.
void paintTally(QPainter& painter, const QRectF& bar, const Tally& tally, const Theme& theme);

} // namespace muster::ui
