#include "ui/backups/restore_dialog.h"

#include "ui/widgets/form.h"

namespace muster::ui {

RestoreDialog::RestoreDialog(const Theme& theme, Worker& worker, const SiteOpener& opener, QWidget* parent)
    : SiteDialog(
          theme, worker,
          {tr("Restore a backup"),
           tr("The site is made again in a folder that is new or empty. It serves no radio until you release it."),
           tr("Restore")},
          {}, parent),
      m_opener(opener),
      m_file(new PathField("backup", tr("Choose a backup"), tr("Muster backups (*.muster-backup);;All files (*)")))
{
    addField(form(), tr("Backup file"), m_file);
    addField(form(), tr("The passphrase that the site had then"), passphraseField());
    form()->addStretch();
    require({folderField()->edit(), m_file->edit(), passphraseField()});
}

void RestoreDialog::confirm()
{
    openWith([&opener = m_opener, file = m_file->path(), folder = folderField()->path(),
              passphrase = passphraseField()->passphrase()] { return opener.restore(file, folder, passphrase); });
}

} // namespace muster::ui
