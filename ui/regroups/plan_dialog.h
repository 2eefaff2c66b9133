#pragma once

#include "api/requests/regroup_requests.h"
#include "ui/dialogs/change_dialog.h"

namespace muster::ui {

/// Names a plan, and saves it.
class PlanDialog : public ChangeDialog {
    Q_OBJECT

public:
    /// The plan's name is only a proposal.
    PlanDialog(Session& session, const api::PlanSave& plan, QWidget* parent);
};

} // namespace muster::ui
