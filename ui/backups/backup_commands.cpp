#include "ui/backups/backup_commands.h"

#include "api/client/backup_download.h"
#include "platform/files.h"
#include "ui/backups/restore_views.h"
#include "ui/widgets/form.h"
#include "ui/widgets/label.h"
#include "ui/widgets/notice.h"

#include <QDir>

namespace muster::ui {

BackupDialog::BackupDialog(Session& session, QWidget* parent)
    : Dialog(session.theme(),
             {tr("Back up %1").arg(session.site().domain),
              tr("The whole site goes into one encrypted file, while it goes on serving. The file opens with the "
                 "passphrase that the site has now."),
              tr("Back up")},
             parent),
      m_session(session),
      m_folder(new PathField("folder", tr("Choose a folder for the backup")))
{
    addField(form(), tr("Folder for the backup"), m_folder);
    form()->addWidget(new Label(tr("Choose one on another disk than the site's. The file is named by its date."),
                                Face::Small, Token::Muted, Label::Fit::Wrap));
    form()->addStretch();
    m_folder->setFocus();
    connect(m_folder->edit(), &QLineEdit::textChanged, this, [this] { setReady(!m_folder->path().isEmpty()); });
}

void BackupDialog::confirm()
{
    beginWork();
    const auto prepare = [folder = m_folder->path()] {
        platform::makePrivateFolder(folder);
        platform::requireWritableFolder(folder);
        return folder;
    };
    m_session.worker().run(this, prepare, [this](const Outcome<QString>& folder) {
        if (folder.ok()) {
            askSite(folder.value());
        } else {
            refuse(folder.error());
        }
    });
}

void BackupDialog::askSite(const QString& folder)
{
    const auto inFolder = [folder](const QString& name) { return QDir(folder).absoluteFilePath(name); };
    api::BackupDownload::start(m_session.client(), inFolder, this, [this](const Outcome<api::SavedBackup>& saved) {
        if (!saved.ok()) {
            refuse(saved.error());
            return;
        }
        const auto& [report, path] = saved.value();
        m_folder->setEnabled(false);
        conclude(tr("The backup is made"), tr("%1 It is saved as %2.").arg(report.summary, QFileInfo(path).fileName()));
        refusal()->say(Token::Warning, report.warnings.join(u'\n'));
    });
}

BackupCommands::BackupCommands(Session& session, const Actions& actions, QWidget* view) : Commands(session, view)
{
    offer<api::SiteBackup>(
        actions.backUp, [] { return true; }, [&session, view] { return new BackupDialog(session, view); });
    offer<api::SiteRelease>(
        actions.releaseSite, [&session] { return session.site().restoredFrom.has_value(); },
        [&session, view] { return new ReleaseDialog(session, session.site().restoredFrom.value_or(Instant()), view); });
}

} // namespace muster::ui
