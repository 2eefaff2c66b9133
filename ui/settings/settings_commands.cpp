#include "ui/settings/settings_commands.h"

#include "api/requests/kms_requests.h"
#include "api/requests/roll_requests.h"
#include "ui/groups/group_dialogs.h"
#include "ui/integration/integration_dialog.h"
#include "ui/settings/address_fields.h"
#include "ui/settings/passphrase_dialog.h"
#include "ui/settings/roll_dialog.h"
#include "ui/theme/wording.h"
#include "ui/widgets/fields.h"

namespace muster::ui {

CertificateDialog::CertificateDialog(Session& session, QWidget* parent)
    : ChangeDialog(session,
                   {tr("Supply a TLS certificate"),
                    tr("The site seals a copy of the key, and needs neither file afterwards. It cannot renew this "
                       "certificate, so it warns before it expires."),
                    tr("Use certificate")},
                   parent),
      m_chain(new PathField("chain", tr("Choose the certificate"), tr("PEM (*.pem *.crt *.cer);;All files (*)"))),
      m_key(new PathField("key", tr("Choose the private key"), tr("PEM (*.pem *.key);;All files (*)")))
{
    addField(form(), tr("Certificate, followed by its issuers' (PEM)"), m_chain);
    addField(form(), tr("Private key (PEM, without a passphrase)"), m_key);
    m_chain->setFocus();
    m_typing.setSingleShot(true);
    m_typing.setInterval(std::chrono::milliseconds(200));
    connect(&m_typing, &QTimer::timeout, this, &CertificateDialog::read);
    for (const PathField* field : {m_chain, m_key}) {
        connect(field->edit(), &QLineEdit::textChanged, this, [this] {
            m_request.reset();
            revise();
            m_typing.start();
        });
    }
    stopFollowingSite();
    propose<api::SiteCertificate>({[this] { return m_request; }, tr("Choose both files to have them checked.")});
}

void CertificateDialog::read()
{
    const QString chain = m_chain->path();
    const QString key = m_key->path();
    if (chain.isEmpty() || key.isEmpty()) {
        return;
    }
    const auto readBoth = [chain, key] {
        constexpr std::size_t largest = api::SiteCertificate::largestFile;
        return api::SiteCertificate::supplying(readChosenFile(chain, largest), readChosenFile(key, largest));
    };
    session().worker().run(this, readBoth, [this, chain, key](const Outcome<api::SiteCertificate>& request) {
        if (chain != m_chain->path() || key != m_key->path()) {
            return;
        }
        if (request.ok()) {
            m_request = request.value();
            revise();
        } else {
            report()->showProblem(request.error());
        }
    });
}

SettingsDialog::SettingsDialog(Session& session, QWidget* parent)
    : Dialog(session.theme(), {}, parent),
      m_session(session),
      m_changeAddress(new Button("changeAddress", tr("Change address…"))),
      m_supply(new Button("supplyCertificate", tr("Supply a certificate…"))),
      m_useOwn(new Button("useOwnCertificate", tr("Use the site's own…"))),
      m_warning(new Notice(session.theme(), "certificateWarning")),
      m_address(addSection("address", tr("Address"), {m_changeAddress})),
      m_certificate(addSection("certificate", tr("TLS certificate"), {m_supply, m_useOwn}))
{
    form()->addWidget(m_warning);
    form()->addStretch();
    setMinimumWidth(widthInLines(40));
    conclude(tr("Settings of %1").arg(session.site().domain),
             tr("A change takes effect at once, with no restart, and radios that are on line stay so."));
    connect(m_changeAddress, &Button::clicked, this, &SettingsDialog::changeAddress);
    connect(m_supply, &Button::clicked, this, [this] { (new CertificateDialog(m_session, this))->open(); });
    connect(m_useOwn, &Button::clicked, this, &SettingsDialog::useOwnCertificate);
    connect(&session, &Session::done, this, &SettingsDialog::ask);
    ask();
}

SettingsDialog::Section SettingsDialog::addSection(const QString& name, const QString& caption,
                                                   const QList<Button*>& buttons)
{
    const Section section{new Label(tr("Asking the site…"), Face::Medium, Token::Text, Label::Fit::Wrap),
                          new Label({}, Face::Body, Token::Muted, Label::Fit::Wrap)};
    section.headline->setObjectName(name);
    section.details->setObjectName(name + "Details");
    QFrame* frame = card();
    form()->addWidget(frame);
    QVBoxLayout* inside = column(frame, 5, {14, 11, 14, 12});
    inside->addWidget(new Label(caption, Face::Small, Token::Muted));
    inside->addWidget(section.headline);
    inside->addWidget(section.details);
    QHBoxLayout* actions = row(nullptr, 8, {0, 6, 0, 0});
    inside->addLayout(actions);
    for (Button* button : buttons) {
        button->setAutoDefault(true);
        button->setEnabled(false);
        actions->addWidget(button);
    }
    actions->addStretch();
    return section;
}

void SettingsDialog::ask()
{
    m_session.client().request(api::SiteSettingsRequest{}, this, [this](const Outcome<api::SettingsView>& reply) {
        if (!reply.ok()) {
            refuse(reply.error());
            return;
        }
        m_settings = reply.value();
        showAddress();
        showCertificate();
        chainInReadingOrder(this);
    });
}

void SettingsDialog::showAddress()
{
    const QString& address = m_settings.listenAddress;
    QString listening = tr("Listening on %1").arg(address);
    if (address == "0.0.0.0" || address == "::") {
        listening = tr("Listening on all of its machine's addresses (%1)").arg(address);
    } else if (address.startsWith("127.") || address == "::1") {
        listening = tr("Listening on %1, which only its own machine can reach").arg(address);
    }
    m_address.headline->setText(tr("Radios reach the site as %1").arg(m_settings.host));
    m_address.details->setText(
        listening + u'\n' + tr("SIP on port %1, HTTPS on port %2").arg(m_settings.sipPort).arg(m_settings.httpsPort));
    m_changeAddress->setEnabled(true);
}

void SettingsDialog::showCertificate()
{
    const std::optional<api::CertificateView>& supplied = m_settings.suppliedCertificate;
    QStringList lines;
    if (const std::optional<api::CertificateView>& shown = supplied ? supplied : m_settings.ownCertificate) {
        lines << tr("For %1").arg(Wording::list(shown->hosts))
              << tr("Valid until %1 UTC").arg(Wording::dateAndTime(shown->expires));
    }
    if (supplied) {
        lines << tr("Muster's radios and consoles still get the site's own, which their files trust.");
    }
    m_certificate.headline->setText(supplied ? tr("Supplied, and issued by %1").arg(supplied->issuer)
                                             : tr("The site's own, renewed before it expires"));
    m_certificate.details->setText(lines.join(u'\n'));
    m_warning->say(Token::Warning, m_settings.certificateWarning);
    m_supply->setEnabled(true);
    m_useOwn->setEnabled(supplied.has_value());
}

void SettingsDialog::changeAddress()
{
    auto* dialog = new ChangeDialog(m_session,
                                    {tr("Change the address"),
                                     tr("How do radios reach the site? New enrolment files carry the answer."),
                                     tr("Change address")},
                                    this);
    auto* fields = new AddressFields({.sipPort = static_cast<quint16>(m_settings.sipPort),
                                      .httpsPort = static_cast<quint16>(m_settings.httpsPort),
                                      .listenAddress = m_settings.listenAddress,
                                      .host = m_settings.host},
                                     AddressFields::Ports::Fixed);
    dialog->form()->addWidget(fields);
    dialog->setMinimumWidth(widthInLines(38));
    fields->setFocus();
    connect(fields, &AddressFields::changed, dialog, &ChangeDialog::revise);
    const auto request = [fields]() -> std::optional<api::SiteAddress> {
        if (!fields->isComplete()) {
            return std::nullopt;
        }
        const SiteSettings wanted = fields->settings();
        return api::SiteAddress{wanted.listenAddress, wanted.host, wanted.sipPort, wanted.httpsPort};
    };
    dialog->propose<api::SiteAddress>({request, tr("Give the host name and the listening address.")});
    dialog->open();
}

void SettingsDialog::useOwnCertificate()
{
    auto* dialog = new ChangeDialog(
        m_session,
        {tr("Use the site's own certificate"), tr("The site renews it before it expires."), tr("Use the site's own")},
        this);
    dialog->proposeFixed(api::SiteCertificate{.own = true});
    dialog->open();
}

SettingsCommands::SettingsCommands(Session& session, const Actions& actions, QWidget* view) : Commands(session, view)
{
    // The program opens the training site by itself, and its radios know one address.
    const auto isNotTraining = [&session] { return !session.site().training; };
    offer<api::SiteAddress>(actions.settings, isNotTraining,
                            [&session, view] { return new SettingsDialog(session, view); });
    offer<api::KmsSet>(actions.integration, isNotTraining,
                       [&session, view] { return new IntegrationDialog(session, view); });
    offer<api::SitePassphrase>(actions.changePassphrase, isNotTraining,
                               [&session, view] { return new PassphraseDialog(session, view); });
    offer<api::SiteRollKms>(
        actions.rollKms, [] { return true; }, [&session, view] { return new RollDialog(session, view); });
    offer<api::SiteToken>(actions.unlockWithToken, isNotTraining,
                          [&session, view] { return new TokenDialog(session, view); });
    offer<api::SiteClock>(actions.trustClock, isNotTraining, [&session, view] {
        auto* dialog = new ChangeDialog(session,
                                        {tr("The clock is right"),
                                         tr("After its clock has leapt, the site waits a day before it believes it. "
                                            "Check the time below against another clock."),
                                         tr("It is right")},
                                        view);
        dialog->proposeFixed(api::SiteClock{});
        return dialog;
    });
    offer<api::GroupOfEveryone>(
        actions.groupOfEveryone, [] { return true; }, [&session, view] { return new EveryoneDialog(session, view); });
}

} // namespace muster::ui
