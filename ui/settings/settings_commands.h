#pragma once

#include "ui/dialogs/commands.h"

namespace muster::ui {

/// The site's settings and passphrase, and the group of everyone.
class SettingsCommands : public Commands {
    Q_OBJECT

public:
    SettingsCommands(Session& session, const Actions& actions, QWidget* view);
};

} // namespace muster::ui
