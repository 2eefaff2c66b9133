#include "ui/settings/certificate_dialog.h"

#include "ui/widgets/file_field.h"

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

} // namespace muster::ui
