#pragma once

#include "ui/dialogs/change_dialog.h"
#include "ui/members/exposure_table.h"

namespace muster::ui {

/// Shows what a member's radio gives away, locks the member out, and then follows the new keys to everybody else.
class LostRadioDialog : public ChangeDialog {
    Q_OBJECT

public:
    /// `user` is the MC ID to start with, or empty.
    LostRadioDialog(Session& session, const QString& user, QWidget* parent);

private:
    void follow(const api::LockOutReport& made);

    ExposureTable* m_exposure;
};

} // namespace muster::ui
