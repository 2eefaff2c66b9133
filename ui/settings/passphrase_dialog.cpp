#include "ui/settings/passphrase_dialog.h"

#include "api/requests/settings_requests.h"
#include "ui/widgets/form.h"
#include "ui/widgets/notice.h"

namespace muster::ui {

NewPassphraseFields::NewPassphraseFields(const QString& caption)
    : m_first(new PassphraseField("passphrase")), m_again(new PassphraseField("passphraseAgain"))
{
    QHBoxLayout* halves = row(this, 12);
    addField(halves, caption, m_first);
    addField(halves, tr("The same again"), m_again);
    halves->setStretch(0, 1);
    halves->setStretch(1, 1);
    setFocusProxy(m_first);
    connect(m_first, &QLineEdit::textChanged, this, &NewPassphraseFields::changed);
    connect(m_again, &QLineEdit::textChanged, this, &NewPassphraseFields::changed);
}

bool NewPassphraseFields::isComplete() const
{
    return !m_first->displayText().isEmpty() && !m_again->displayText().isEmpty();
}

std::optional<Passphrase> NewPassphraseFields::take(Notice& refusal)
{
    if (std::ranges::equal(m_first->passphrase().reveal(), m_again->passphrase().reveal())) {
        return m_first->passphrase();
    }
    refusal.say(Token::Danger, tr("The two passphrases differ. Type both again."));
    m_again->setText({});
    m_first->setText({});
    m_first->setFocus();
    return std::nullopt;
}

PassphraseDialog::PassphraseDialog(Session& session, QWidget* parent)
    : Dialog(session.theme(),
             {tr("Change the passphrase"),
              tr("The site key is replaced too, so the old passphrase opens nothing that is stored from now on. Radios "
                 "notice nothing."),
              tr("Change passphrase")},
             parent),
      m_session(session),
      m_old(new PassphraseField("oldPassphrase")),
      m_new(new NewPassphraseFields(tr("New passphrase")))
{
    auto* caution = new Notice(session.theme(), "caution");
    addField(form(), tr("Present passphrase"), m_old);
    form()->addWidget(m_new);
    form()->addWidget(caution);
    form()->addStretch();
    caution->say(Token::Warning, tr("A lost passphrase cannot be recovered. Backups and copies of the site's folder "
                                    "that were made before still open with the old one."));
    m_old->setFocus();
    const auto review = [this] { setReady(!m_old->displayText().isEmpty() && m_new->isComplete()); };
    connect(m_old, &QLineEdit::textChanged, this, review);
    connect(m_new, &NewPassphraseFields::changed, this, review);
}

void PassphraseDialog::confirm()
{
    const std::optional<Passphrase> wanted = m_new->take(*refusal());
    if (!wanted) {
        return;
    }
    beginWork();
    const auto request = api::SitePassphrase::changing(m_old->passphrase().reveal(), wanted->reveal());
    m_session.client().request(request, this, [this](const Outcome<api::Report>& reply) {
        if (reply.ok()) {
            emit m_session.done(reply.value().summary);
            accept();
            return;
        }
        refuse(reply.error());
        if (reply.error().code() == ErrorCode::WrongPassphrase) {
            m_old->setText({});
            m_old->setFocus();
        }
    });
}

TokenDialog::TokenDialog(Session& session, QWidget* parent)
    : Dialog(
          session.theme(),
          {tr("Unlock with a token"),
           tr("With a PKCS#11 token, musterd starts with no passphrase on its disk. The passphrase goes on working."),
           tr("Save")},
          parent),
      m_session(session),
      m_uri(new QLineEdit),
      m_passphrase(new PassphraseField("passphrase"))
{
    auto* remove = checkBox("removeTokens", tr("Let no token unlock the site"));
    m_uri->setObjectName("tokenUri");
    m_uri->setPlaceholderText("pkcs11:token=muster?pin-source=/var/lib/muster/pin");
    addField(form(), tr("The token's URI"), m_uri);
    form()->addWidget(remove);
    addField(form(), tr("The site's passphrase"), m_passphrase);
    form()->addStretch();
    m_uri->setFocus();
    const auto review = [this, remove] {
        m_uri->setEnabled(!remove->isChecked());
        setReady(!m_passphrase->displayText().isEmpty() && (remove->isChecked() || !m_uri->text().trimmed().isEmpty()));
    };
    connect(m_uri, &QLineEdit::textChanged, this, review);
    connect(m_passphrase, &QLineEdit::textChanged, this, review);
    connect(remove, &QCheckBox::toggled, this, review);
}

void TokenDialog::confirm()
{
    const std::string uri = m_uri->isEnabled() ? m_uri->text().trimmed().toStdString() : "";
    const auto request = api::SiteToken::naming(asBytes(uri), m_passphrase->passphrase().reveal());
    beginWork();
    m_session.client().request(request, this, [this](const Outcome<api::Report>& reply) {
        if (reply.ok()) {
            conclude(tr("Saved"), reply.value().summary);
            refusal()->say(Token::Warning, reply.value().warnings.join(u'\n'));
        } else {
            refuse(reply.error());
        }
    });
}

} // namespace muster::ui
