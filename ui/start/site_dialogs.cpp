#include "ui/start/site_dialogs.h"

#include "ui/widgets/form.h"

#include <QDir>

namespace muster::ui {

SiteDialog::SiteDialog(const Theme& theme, Worker& worker, const Words& words, const QString& folder, QWidget* parent)
    : Dialog(theme, words, parent),
      m_worker(worker),
      m_folder(new PathField("folder", tr("Choose the site's folder"))),
      m_passphrase(new PassphraseField("passphrase"))
{
    m_folder->edit()->setText(QDir::toNativeSeparators(folder));
    addField(form(), tr("Folder"), m_folder);
}

void SiteDialog::require(const QList<QLineEdit*>& fields)
{
    const auto isEmpty = [](const QLineEdit* field) { return field->displayText().isEmpty(); };
    for (const QLineEdit* field : fields) {
        connect(field, &QLineEdit::textChanged, this, [=, this] { setReady(std::ranges::none_of(fields, isEmpty)); });
    }
    if (const auto first = std::ranges::find_if(fields, isEmpty); first != fields.end()) {
        (*first)->setFocus();
    }
}

void SiteDialog::openWith(const std::function<std::shared_ptr<OpenSite>()>& open)
{
    beginWork();
    m_worker.run(this, open, [this](const Outcome<std::shared_ptr<OpenSite>>& site) {
        if (site.ok()) {
            accept();
            emit opened(site.value());
            return;
        }
        refuse(site.error());
        if (site.error().code() == ErrorCode::WrongPassphrase) {
            m_passphrase->setText({});
            m_passphrase->setFocus();
        } else if (site.error().code() == ErrorCode::Altered) {
            emit foundAltered();
        }
    });
}

UnlockDialog::UnlockDialog(const Theme& theme, Worker& worker, const SiteOpener& opener, const QString& folder,
                           QWidget* parent)
    : SiteDialog(theme, worker,
                 {tr("Unlock a site"),
                  tr("Unless musterd serves it, the site serves its radios for as long as it is open here."),
                  tr("Unlock")},
                 folder, parent),
      m_opener(opener),
      m_repair(checkBox("repair", tr("Repair it: drop what the site did not write, and put it on hold")))
{
    addField(form(), tr("Passphrase"), passphraseField());
    form()->addWidget(m_repair);
    m_repair->hide();
    connect(this, &SiteDialog::foundAltered, m_repair, &QWidget::show);
    form()->addStretch();
    require({folderField()->edit(), passphraseField()});
}

void UnlockDialog::confirm()
{
    unlockWith(passphraseField()->passphrase());
}

void UnlockDialog::unlockWith(const Passphrase& passphrase)
{
    openWith([&opener = m_opener, folder = folderField()->path(), passphrase, repairs = m_repair->isChecked()] {
        return repairs ? opener.repair(folder, passphrase) : opener.unlock(folder, passphrase);
    });
}

} // namespace muster::ui
