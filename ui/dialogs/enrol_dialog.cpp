#include "ui/dialogs/enrol_dialog.h"

#include "platform/files.h"

namespace muster::ui {

EnrolDialog::EnrolDialog(Session& session, const api::UserEnrol& request, QWidget* parent)
    : ChangeDialog(session,
                   {tr("Enrol radios"),
                    tr("Each radio gets a file with its own credentials. The files are given out only once: keep them "
                       "as you would keep keys."),
                    tr("Enrol")},
                   parent),
      m_folder(new PathField("folder", tr("Choose a folder for the enrolment files")))
{
    addField(form(), tr("Folder for the enrolment files"), m_folder);
    m_folder->setFocus();
    stopFollowingSite();
    connect(m_folder->edit(), &QLineEdit::textChanged, this, [this] {
        if (!m_unsaved) {
            revise();
        }
    });
    propose<api::UserEnrol>(
        {.request = [this, request] { return m_folder->path().isEmpty() ? std::nullopt : std::optional(request); },
         .hint = tr("Choose a folder. It is made if it does not exist."),
         .made =
             [this](const api::FileReport& made) {
                 m_unsaved = std::make_shared<std::vector<api::PrivateFile>>(made.files);
                 m_summary = made.summary;
                 saveFiles();
             }});
}

void EnrolDialog::confirm()
{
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

void EnrolDialog::saveFiles()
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
