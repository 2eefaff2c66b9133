#pragma once

#include "sheets/layout.h"

namespace muster::sheets {

/// Gives a field to each column that has none yet, by its heading and its cells. Where that would be a guess, or the
/// fields make no roster together, it adds a mistake.
void assignFields(Layout& layout);

} // namespace muster::sheets
