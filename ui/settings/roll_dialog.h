#pragma once

#include "ui/dialogs/change_dialog.h"

namespace muster::ui {

/// Replaces the KMS's master secrets, and whichever of the site's other keys are ticked.
class RollDialog : public ChangeDialog {
    Q_OBJECT

public:
    RollDialog(Session& session, QWidget* parent);
};

} // namespace muster::ui
