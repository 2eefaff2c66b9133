#include "ui/dialogs/site_dialogs.h"

#include <QDir>
#include <QSpinBox>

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
        }
    });
}

UnlockDialog::UnlockDialog(const Theme& theme, Worker& worker, const SiteOpener& opener, const QString& folder,
                           QWidget* parent)
    : SiteDialog(theme, worker,
                 {tr("Unlock a site"), tr("The site serves its radios for as long as it is open here."), tr("Unlock")},
                 folder, parent),
      m_opener(opener)
{
    addField(form(), tr("Passphrase"), passphraseField());
    form()->addStretch();
    require({folderField()->edit(), passphraseField()});
}

void UnlockDialog::confirm()
{
    unlockWith(passphraseField()->passphrase());
}

void UnlockDialog::unlockWith(const Passphrase& passphrase)
{
    openWith(
        [&opener = m_opener, folder = folderField()->path(), passphrase] { return opener.unlock(folder, passphrase); });
}

CreateSiteDialog::CreateSiteDialog(const Theme& theme, Worker& worker, const SiteOpener& opener, const QString& folder,
                                   QWidget* parent)
    : SiteDialog(theme, worker,
                 {tr("Create a site"),
                  tr("A site is one security domain, with its members, groups and keys in one folder, which must be "
                     "new or empty."),
                  tr("Create site")},
                 folder, parent),
      m_opener(opener),
      m_domain(lineEdit("domain", tr("Such as fire.example.org"))),
      m_sipPort(portBox("sipPort", opener.usualSettings().sipPort)),
      m_httpsPort(portBox("httpsPort", opener.usualSettings().httpsPort)),
      m_again(new PassphraseField("passphraseAgain"))
{
    addField(form(), tr("Domain"), m_domain);
    QHBoxLayout* ports = row(nullptr, 12);
    form()->addLayout(ports);
    addField(ports, tr("SIP port (0 for any free one)"), m_sipPort);
    addField(ports, tr("HTTPS port (0 for any free one)"), m_httpsPort);
    QHBoxLayout* passphrases = row(nullptr, 12);
    form()->addLayout(passphrases);
    addField(passphrases, tr("Passphrase"), passphraseField());
    addField(passphrases, tr("The same again"), m_again);
    for (QHBoxLayout* halves : {ports, passphrases}) {
        halves->setStretch(0, 1);
        halves->setStretch(1, 1);
    }
    form()->addWidget(new Label(tr("The passphrase seals every key of the site. Without it nobody can open the site."),
                                Face::Small, Token::Muted, Label::Fit::Wrap));
    form()->addStretch();
    require({folderField()->edit(), m_domain, passphraseField(), m_again});
}

QSpinBox* CreateSiteDialog::portBox(const QString& name, quint16 port)
{
    auto* box = new QSpinBox;
    box->setObjectName(name);
    box->setButtonSymbols(QSpinBox::NoButtons);
    box->setRange(0, std::numeric_limits<quint16>::max());
    box->setValue(port);
    return box;
}

void CreateSiteDialog::confirm()
{
    const Passphrase passphrase = passphraseField()->passphrase();
    if (!std::ranges::equal(passphrase.reveal(), m_again->passphrase().reveal())) {
        refusal()->say(Token::Danger, tr("The two passphrases differ. Type both again."));
        m_again->setText({});
        passphraseField()->setText({});
        passphraseField()->setFocus();
        return;
    }
    const SiteSettings settings{m_domain->text(), static_cast<quint16>(m_sipPort->value()),
                                static_cast<quint16>(m_httpsPort->value())};
    openWith([&opener = m_opener, folder = folderField()->path(), settings, passphrase] {
        return opener.create(folder, settings, passphrase);
    });
}

} // namespace muster::ui
