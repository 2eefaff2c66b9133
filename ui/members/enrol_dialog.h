#pragma once

#include "api/requests/user_requests.h"
#include "ui/dialogs/files_dialog.h"

namespace muster::ui {

/// Enrols radios, and saves their files.
class EnrolDialog : public FilesDialog {
    Q_OBJECT

public:
    EnrolDialog(Session& session, const api::UserEnrol& request, QWidget* parent);
};

} // namespace muster::ui
