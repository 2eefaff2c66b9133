#pragma once

#include "ui/dialogs/dialog.h"
#include "ui/members/exposure_table.h"
#include "ui/session/session.h"

namespace muster::ui {

/// Shows what a member's radio would give away, and changes nothing.
class ExposureDialog : public Dialog {
    Q_OBJECT

public:
    ExposureDialog(Session& session, const api::UserSummary& user, QWidget* parent);

private:
    void ask();

    UserId m_user;
    ExposureTable* m_exposure;
    Refresher m_refresher;
};

} // namespace muster::ui
