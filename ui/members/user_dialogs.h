#pragma once

#include "api/requests/user_requests.h"
#include "ui/dialogs/change_dialog.h"
#include "ui/dialogs/files_dialog.h"

namespace muster::ui {

class UserDialog : public ChangeDialog {
    Q_OBJECT

public:
    /// For a new member, who starts with a tick for `group` unless that is null.
    UserDialog(Session& session, const GroupId& group, QWidget* parent);
    UserDialog(Session& session, const api::UserSummary& user, QWidget* parent);

private:
    void addProfile(const api::UserSummary& user);

    QLineEdit* m_mcvideoId = nullptr;
    QLineEdit* m_mcdataId = nullptr;
    QCheckBox* m_mayRegroup = nullptr;
    std::function<Dialect()> m_dialect;
};

/// Enrols radios, and saves their files.
class EnrolDialog : public FilesDialog {
    Q_OBJECT

public:
    EnrolDialog(Session& session, const api::UserEnrol& request, QWidget* parent);
};

} // namespace muster::ui
