#pragma once

#include "ui/dialogs/change_dialog.h"

namespace muster::ui {

/// Neither choice is ticked beforehand: only the administrator knows what happened after the backup.
class ReleaseDialog : public ChangeDialog {
    Q_OBJECT

public:
    ReleaseDialog(Session& session, Instant backupTaken, QWidget* parent);
};

} // namespace muster::ui
