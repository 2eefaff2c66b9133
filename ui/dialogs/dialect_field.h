#pragma once

#include "model/states.h"
#include "ui/dialogs/change_dialog.h"

namespace muster::ui {

/// Adds the choice of a dialect to the dialog's form, and returns how to read it.
std::function<Dialect()> addDialectField(ChangeDialog* dialog, Dialect dialect);

} // namespace muster::ui
