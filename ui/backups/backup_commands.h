#pragma once

#include "ui/dialogs/commands.h"

namespace muster::ui {

class BackupCommands : public Commands {
    Q_OBJECT

public:
    BackupCommands(Session& session, const Actions& actions, QWidget* view);
};

} // namespace muster::ui
