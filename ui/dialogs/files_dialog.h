#pragma once

#include "ui/dialogs/change_dialog.h"

namespace muster::ui {

/// For a change that gives out files. The site does so only once, so the folder is tried first, and files that could
/// not be saved are kept for another try.
class FilesDialog : public ChangeDialog {
    Q_OBJECT

public:
    FilesDialog(Session& session, const Words& words, QWidget* parent);

    /// In place of `propose`. It adds the field for the folder, under that caption.
    template <typename Request>
    void proposeWithFiles(const QString& caption, Proposal<Request> proposal)
    {
        addFolderField(caption);
        proposal.request = [this, request = proposal.request] { return lacksFolder() ? std::nullopt : request(); };
        proposal.made = [this](const api::FileReport& made) { takeFiles(made); };
        propose(proposal);
    }
    void proposeFolder(const QString& folder) { m_folder->edit()->setText(folder); }
    /// For a form whose change would give out no files.
    void setGivesFiles(bool gives) { m_folder->setEnabled(gives); }

protected:
    void confirm() override;

private:
    void addFolderField(const QString& caption);
    bool lacksFolder() const { return m_folder->isEnabled() && m_folder->path().isEmpty(); }
    void takeFiles(const api::FileReport& made);
    void saveFiles();

    PathField* m_folder = nullptr;
    /// The worker thread owns the files while it saves them.
    std::shared_ptr<std::vector<api::PrivateFile>> m_unsaved;
    QString m_summary;
};

} // namespace muster::ui
