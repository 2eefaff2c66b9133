#pragma once

#include "ui/dialogs/change_dialog.h"

namespace muster::ui {

/// Rotates a group's key, now or at a time.
class RotateDialog : public ChangeDialog {
    Q_OBJECT

public:
    RotateDialog(Session& session, const api::GroupSummary& group, QWidget* parent);

private:
    /// A time of day alone means the next such after the dialog opened. Throws `InvalidValue`.
    Instant typedTime() const;

    Instant m_opened;
    QLineEdit* m_time;
};

} // namespace muster::ui
