#pragma once

#include "ui/dialogs/commands.h"

namespace muster::ui {

class OperatorCommands : public Commands {
public:
    /// Only an operator who has signed in has a password.
    OperatorCommands(Session& session, const Actions& actions, bool hasPassword, QWidget* view);
};

} // namespace muster::ui
