#include "ui/dialogs/files_dialog.h"

#include "platform/files.h"

namespace muster::ui {

FilesDialog::FilesDialog(Session& session, const Words& words, QWidget* parent) : ChangeDialog(session, words, parent)
{
    stopFollowingSite();
}

void FilesDialog::addFolderField(const QString& caption)
{
    const bool isFirst = form()->isEmpty();
    m_folder = new PathField("folder", caption);
    addField(form(), caption, m_folder);
    if (isFirst) {
        m_folder->setFocus();
    }
    connect(m_folder->edit(), &QLineEdit::textChanged, this, [this] {
        if (!m_unsaved) {
            revise();
        }
    });
}

void FilesDialog::takeFiles(const api::FileReport& made)
{
    if (made.files.empty()) {
        finish(made.summary);
        return;
    }
    m_unsaved = std::make_shared<std::vector<api::PrivateFile>>(made.files);
    m_summary = made.summary;
    saveFiles();
}

void FilesDialog::confirm()
{
    if (!m_folder->isEnabled()) {
        ChangeDialog::confirm();
        return;
    }
    beginWork();
    const auto prepare = [folder = m_folder->path()] {
        platform::makePrivateFolder(folder);
        platform::requireWritableFolder(folder);
        return true;
    };
    session().worker().run(this, prepare, [this](const Outcome<bool>& prepared) {
        if (!prepared.ok()) {
            refuse(prepared.error());
        } else if (m_unsaved) {
            saveFiles();
        } else {
            ChangeDialog::confirm();
        }
    });
}

void FilesDialog::saveFiles()
{
    const auto save = [files = m_unsaved, folder = m_folder->path()] {
        for (; !files->empty(); files->pop_back()) {
            files->back().saveIn(folder);
        }
        return folder;
    };
    session().worker().run(this, save, [this](const Outcome<QString>& folder) {
        if (folder.ok()) {
            finish(tr("%1 Saved in %2.").arg(m_summary, folder.value()));
            return;
        }
        const QString hint = tr("Choose another folder and try again. If you cancel, %n file(s) will be lost.", nullptr,
                                static_cast<int>(m_unsaved->size()));
        refuse(Error(folder.error().code(), folder.error().cause(), hint.toStdString()));
    });
}

} // namespace muster::ui
