#pragma once

#include "ui/dialogs/change_dialog.h"

namespace muster::ui {

/// Enrols radios and saves their files. The site gives those out only once, so the folder is checked first, and files
/// that could not be saved are kept for another try.
class EnrolDialog : public ChangeDialog {
    Q_OBJECT

public:
    EnrolDialog(Session& session, const api::UserEnrol& request, QWidget* parent);

    void proposeFolder(const QString& folder) { m_folder->edit()->setText(folder); }

protected:
    void confirm() override;

private:
    void saveFiles();

    PathField* m_folder;
    /// The worker's while it saves.
    std::shared_ptr<std::vector<api::PrivateFile>> m_unsaved;
    QString m_summary;
};

} // namespace muster::ui
