#pragma once

#include "ui/dialogs/change_dialog.h"

namespace muster::ui {

/// Makes a preconfigured group of everyone, or brings the largest that there is up to date.
class EveryoneDialog : public ChangeDialog {
    Q_OBJECT

public:
    EveryoneDialog(Session& session, QWidget* parent);
};

} // namespace muster::ui
