#include "ui/start/connect_dialog.h"

#include <QFileInfo>

namespace muster::ui {

/// A site that another process serves, for as long as an operator is signed in to it.
class ConnectedSite final : public OpenSite {
public:
    /// Blocks, and throws as `api::SignInClient` does.
    ConnectedSite(const api::SignInDetails& details, const Passphrase& password)
        : m_signIn(std::make_unique<api::SignInClient>(details, password.reveal()))
    {
    }

    std::unique_ptr<api::Client> connect(const QString& /*operatorName*/) const override { return m_signIn->connect(); }
    void checkPassphrase(const Passphrase& password) const override { m_signIn->renew(password.reveal()); }
    bool isServedHere() const override { return false; }
    QString operatorName() const override { return m_signIn->name(); }
    QString addresses() const { return m_signIn->addresses(); }

private:
    std::unique_ptr<api::SignInClient> m_signIn;
};

namespace {

constexpr const char* lastAddressKey = "connect/address";
constexpr const char* lastCaFileKey = "connect/ca_file";
constexpr const char* lastOperatorKey = "connect/operator";

} // namespace

ConnectDialog::ConnectDialog(const Theme& theme, Worker& worker, Preferences& preferences,
                             const api::SignInDetails& given, QWidget* parent)
    : Dialog(theme,
             {tr("Connect to a site"),
              tr("The site's administrator gives you its address, its CA file, and your name and password."),
              tr("Connect")},
             parent),
      m_worker(worker),
      m_preferences(preferences),
      m_address(lineEdit("address", tr("Such as muster.example.org:8443"))),
      m_caFile(
          new PathField("caFile", tr("Choose the site's CA file"), tr("Certificates (*.pem *.crt);;All files (*)"))),
      m_name(lineEdit("operator")),
      m_password(new PassphraseField("password"))
{
    const auto fill = [&preferences](QLineEdit* field, const QString& text, const char* key) {
        field->setText(text.isEmpty() ? preferences.value(key).toString() : text);
    };
    fill(m_address, given.address, lastAddressKey);
    fill(m_caFile->edit(), given.caFile, lastCaFileKey);
    fill(m_name, given.name, lastOperatorKey);
    m_caFile->edit()->setPlaceholderText(tr("A copy of the site's ca.pem"));
    addField(form(), tr("Address"), m_address);
    addField(form(), tr("CA file"), m_caFile);
    QHBoxLayout* halves = row(nullptr, 12);
    form()->addLayout(halves);
    addField(halves, tr("Your name"), m_name);
    addField(halves, tr("Password"), m_password);
    halves->setStretch(0, 1);
    halves->setStretch(1, 1);
    form()->addStretch();

    for (const QLineEdit* field : QList<QLineEdit*>{m_address, m_caFile->edit(), m_name, m_password}) {
        connect(field, &QLineEdit::textChanged, this, [this] { setReady(firstEmptyField() == nullptr); });
    }
    firstEmptyField()->setFocus();
}

QLineEdit* ConnectDialog::firstEmptyField() const
{
    const QList<QLineEdit*> fields{m_address, m_caFile->edit(), m_name, m_password};
    const auto found =
        std::ranges::find_if(fields, [](const QLineEdit* field) { return field->displayText().isEmpty(); });
    return found == fields.end() ? nullptr : *found;
}

void ConnectDialog::confirm()
{
    signInWith(m_password->passphrase());
}

void ConnectDialog::signInWith(const Passphrase& password)
{
    if (const QLineEdit* empty = firstEmptyField(); empty != nullptr && empty != m_password) {
        return;
    }
    const api::SignInDetails details{m_address->text().trimmed(), QFileInfo(m_caFile->path()).absoluteFilePath(),
                                     m_name->text().trimmed()};
    const auto signIn = [details, password]() -> std::shared_ptr<OpenSite> {
        return std::make_shared<ConnectedSite>(details, password);
    };
    beginWork();
    m_worker.run(this, signIn, [this, details](const Outcome<std::shared_ptr<OpenSite>>& site) {
        if (!site.ok()) {
            showFailure(site.error());
            return;
        }
        // Remember every node's address, so that the next sign-in works while this node is down.
        const QString addresses = static_cast<const ConnectedSite&>(*site.value()).addresses();
        m_preferences.set(lastAddressKey, addresses.contains(u',') ? addresses : details.address);
        m_preferences.set(lastCaFileKey, details.caFile);
        m_preferences.set(lastOperatorKey, site.value()->operatorName());
        accept();
        emit opened(site.value());
    });
}

void ConnectDialog::showFailure(const Error& error)
{
    refuse(error);
    switch (error.code()) {
    case ErrorCode::Unauthenticated:
    case ErrorCode::Throttled:
        m_password->setText({});
        m_password->setFocus();
        break;
    case ErrorCode::File:
    case ErrorCode::Malformed:
    case ErrorCode::WrongSigner: m_caFile->edit()->setFocus(); break;
    default: m_address->setFocus();
    }
}

} // namespace muster::ui
