#include "ui/integration/sign_in_cards.h"

#include "platform/files.h"
#include "ui/theme/wording.h"
#include "ui/widgets/form.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDir>

namespace muster::ui {
namespace {

QString titleOfDocument(api::ConfigurationDocument document)
{
    switch (document) {
    case api::ConfigurationDocument::Initial: return HandsetsCard::tr("initial configuration");
    case api::ConfigurationDocument::Ue: return HandsetsCard::tr("UE configuration");
    case api::ConfigurationDocument::Service: break;
    }
    return HandsetsCard::tr("service configuration");
}

/// Shows where handsets fetch their initial configuration, and saves it for those that must have it loaded.
class InitialConfigurationDialog : public Dialog {
public:
    InitialConfigurationDialog(Session& session, const api::HandsetsView& view, QWidget* parent)
        : Dialog(session.theme(),
                 {HandsetsCard::tr("Initial configuration"),
                  HandsetsCard::tr("Give each handset the address, or load the file onto it."),
                  HandsetsCard::tr("Save the file")},
                 parent),
          m_session(session),
          m_file("initial-configuration.xml", asBytes(view.initialConfiguration.toStdString())),
          m_folder(new PathField("folder", HandsetsCard::tr("Choose a folder for the file")))
    {
        QLineEdit* address = lineEdit("address");
        address->setText(view.address);
        address->setReadOnly(true);
        address->setCursorPosition(0);
        addField(form(), HandsetsCard::tr("Address, in which a handset puts its own ID for UEID"), address);
        addField(form(), HandsetsCard::tr("Folder for the file"), m_folder);
        setMinimumWidth(widthInLines(48));
        connect(m_folder->edit(), &QLineEdit::textChanged, this, [this] { setReady(!m_folder->path().isEmpty()); });
        m_folder->edit()->setText(QDir::homePath());
    }

protected:
    void confirm() override
    {
        beginWork();
        const auto save = [file = m_file, folder = m_folder->path()] {
            platform::makePrivateFolder(folder);
            return file.saveIn(folder);
        };
        m_session.worker().run(this, save, [this](const Outcome<QString>& path) {
            if (!path.ok()) {
                refuse(path.error());
                return;
            }
            emit m_session.done(HandsetsCard::tr("The initial configuration is saved as %1.").arg(path.value()));
            accept();
        });
    }

private:
    Session& m_session;
    api::PrivateFile m_file;
    PathField* m_folder;
};

} // namespace

HandsetsCard::HandsetsCard(Session& session) : SystemCard(session, "handsets", tr("Handsets"))
{
    const QList<Button*> buttons{addButton("setHandsets", tr("Set…"), [this] { return set(); }),
                                 addButton("uploadDocument", tr("Upload…"), [this] { return upload(); }),
                                 addButton("initialConfiguration", tr("Address…"), [this, &session] {
                                     return new InitialConfigurationDialog(session, m_view, window());
                                 })};
    for (Button* button : buttons) {
        button->setEnabled(false);
    }
    follow<api::HandsetsShow>([buttons, this](const api::HandsetsView& view) {
        m_view = view;
        for (Button* button : buttons) {
            button->setEnabled(true);
        }
        QStringList uploaded;
        std::ranges::transform(view.uploaded, std::back_inserter(uploaded), titleOfDocument);
        const bool isTestNetwork = view.settings.plmn == api::HandsetSettings().plmn;
        describe((isTestNetwork ? tr("Test network %1, access point %2") : tr("Network %1, access point %2"))
                     .arg(view.settings.plmn, view.settings.apn),
                 {uploaded.isEmpty() ? tr("They start up with the site's own documents.")
                                     : tr("They start up with the agency's own %1.").arg(Wording::list(uploaded))});
    });
}

Dialog* HandsetsCard::set()
{
    ChangeDialog* dialog = changeDialog(
        {tr("Settings for handsets"), tr("They go into the initial configuration that the site makes."), tr("Save")});
    const api::HandsetSettings& now = m_view.settings;
    QLineEdit* plmn = dialog->addLine("plmn", tr("Home network (MCC and MNC)"), now.plmn);
    QLineEdit* apn = dialog->addLine("apn", tr("Access point name for the MC services"), now.apn);
    QLineEdit* coreApn = dialog->addLine("coreApn", tr("Access point name for keys and documents"), now.coreApn);
    QLineEdit* identityApn = dialog->addLine("identityApn", tr("Access point name for signing in"), now.identityApn);
    QLineEdit* clientId = dialog->addLine("clientId", tr("OAuth client ID that they sign in with"), now.clientId);
    plmn->setFocus();
    dialog->propose<api::HandsetsSet>({[=] {
        return api::HandsetsSet{.plmn = plmn->text(),
                                .apn = apn->text(),
                                .coreApn = coreApn->text(),
                                .identityApn = identityApn->text(),
                                .clientId = clientId->text()};
    }});
    return dialog;
}

Dialog* HandsetsCard::upload()
{
    ChangeDialog* dialog =
        changeDialog({tr("The agency's own documents"),
                      tr("Handsets get an uploaded document in place of the site's own."), tr("Save")});
    const auto file = addFileField(dialog, tr("An initial, UE or service configuration"));
    QMap<api::ConfigurationDocument, QCheckBox*> removals;
    for (const api::ConfigurationDocument document : std::as_const(m_view.uploaded)) {
        QCheckBox* box =
            checkBox("remove-" + nameOf(document), tr("Remove the uploaded %1").arg(titleOfDocument(document)));
        dialog->form()->addWidget(box);
        connect(box, &QCheckBox::toggled, dialog, &ChangeDialog::revise);
        removals.insert(document, box);
    }
    const auto request = [file, removals] {
        api::HandsetsSet wanted{.removeDocuments = removals.keys()};
        wanted.removeDocuments.removeIf(
            [&](api::ConfigurationDocument document) { return !removals[document]->isChecked(); });
        if (const std::optional<api::PrivateFile> chosen = file()) {
            wanted.files = {*chosen};
        }
        return wanted.files.empty() && wanted.removeDocuments.isEmpty() ? std::nullopt : std::optional(wanted);
    };
    dialog->propose<api::HandsetsSet>({request, tr("Choose the file.")});
    return dialog;
}

SignInCard::SignInCard(Session& session) : SystemCard(session, "signIn", tr("Sign-in on handsets"))
{
    addButton("addRedirect", tr("Add address…"), [this] { return add(); });
    Button* removal = addButton("removeRedirect", tr("Remove…"), [this] { return remove(); });
    follow<api::RedirectList>([=, this](const api::RedirectsView& view) {
        m_addresses = view.addresses;
        removal->setEnabled(!m_addresses.isEmpty());
        QStringList details{m_addresses.isEmpty() ? tr("No handset can sign in until its redirect address is added.")
                                                  : tr("Redirects to %1").arg(Wording::list(m_addresses))};
        if (view.refusedAt) {
            details.append(tr("Last refused: %1. Add it only if it is your handsets' own.").arg(view.refused));
        }
        describe(view.issuer, details);
    });
}

Dialog* SignInCard::add()
{
    ChangeDialog* dialog =
        changeDialog({tr("Add a redirect address"),
                      tr("The site sends a handset back there once its user has signed in."), tr("Add")});
    QLineEdit* address = dialog->addLine("address", tr("Address, exactly as the handset sends it"), {},
                                         tr("Such as com.example.ptt:/signed-in"));
    const auto request = [address] {
        return address->text().isEmpty() ? std::nullopt : std::optional(api::RedirectAdd{address->text()});
    };
    dialog->propose<api::RedirectAdd>({request, tr("Give the address.")});
    return dialog;
}

Dialog* SignInCard::remove()
{
    ChangeDialog* dialog = changeDialog({tr("Remove a redirect address"), {}, tr("Remove"), Button::Kind::Destructive});
    QComboBox* address = comboBox("address");
    address->addItems(m_addresses);
    addField(dialog->form(), tr("Address"), address);
    connect(address, &QComboBox::currentIndexChanged, dialog, &ChangeDialog::revise);
    dialog->propose<api::RedirectRemove>({[address] { return api::RedirectRemove{address->currentText()}; }});
    return dialog;
}

IdentityProviderCard::IdentityProviderCard(Session& session)
    : SystemCard(session, "identityProvider", tr("Identity provider"))
{
    Button* waiting = addButton("approveRadio", tr("Approve…"), [this] { return approve(); });
    addButton("setIdentityProvider", tr("Set…"), [this] { return set(); });
    Button* test = addButton("testIdentityProvider", tr("Test"), [this] {
        return testDialog<api::IdentityProviderTest>(tr("Test of the identity provider"));
    });
    Button* remove = addButton("removeIdentityProvider", tr("Remove…"), [this] {
        return removalDialog<api::IdentityProviderRemove>(tr("Remove the identity provider"), tr("Remove"));
    });
    waiting->hide();
    follow<api::IdentityProviderShow>([=, this](const api::IdentityProviderView& view) {
        m_view = view;
        waiting->setVisible(!view.waiting.isEmpty());
        test->setEnabled(view.settings.has_value());
        remove->setEnabled(view.settings.has_value());
        if (!view.settings) {
            describe(tr("The site's own"), {tr("Enrolled radios, and members who sign in here, get tokens.")});
        } else if (view.waiting.isEmpty()) {
            describe(view.settings->issuer, {tr("Its tokens have brought in %n radio(s).", nullptr, view.radios)});
        } else {
            describe(view.settings->issuer,
                     {tr("Awaiting approval: %n radio(s).", nullptr, static_cast<int>(view.waiting.size()))},
                     Token::Warning);
        }
    });
}

Dialog* IdentityProviderCard::set()
{
    ChangeDialog* dialog =
        changeDialog({tr("Set the identity provider"),
                      tr("An OpenID Connect issuer. Radios that are enrolled here go on working."), tr("Save")});
    const api::IdentityProviderSettings now = m_view.settings.value_or(api::IdentityProviderSettings());
    QLineEdit* issuer = dialog->addLine("issuer", tr("Issuer"), now.issuer, tr("Such as https://id.example.org"));
    const auto authority = addFileField(dialog, now.ca.isEmpty() ? tr("CA file of its TLS certificate")
                                                                 : tr("CA file, if it has changed"));
    QHBoxLayout* claims = row(nullptr, 12);
    dialog->form()->addLayout(claims);
    QLineEdit* claim = dialog->addLine("claim", tr("Claim with the MC ID"), now.claim, {}, claims);
    QLineEdit* audience = dialog->addLine("audience", tr("Audience"), now.audience, tr("Not checked"), claims);
    const QString discovered = tr("Found by discovery");
    const bool hasDiscovery = now.jwksUrl.isEmpty();
    QLineEdit* jwks = dialog->addLine("jwks", tr("Address of its keys (JWKS)"), now.jwksUrl, discovered);
    QHBoxLayout* endpoints = row(nullptr, 12);
    dialog->form()->addLayout(endpoints);
    QLineEdit* signIn = dialog->addLine("authorizationEndpoint", tr("Authorization endpoint"),
                                        hasDiscovery ? QString() : now.authorizationEndpoint, discovered, endpoints);
    QLineEdit* token = dialog->addLine("tokenEndpoint", tr("Token endpoint"),
                                       hasDiscovery ? QString() : now.tokenEndpoint, discovered, endpoints);
    const auto noTest = addNoTestBox(dialog);
    issuer->setFocus();
    const auto request = [=]() -> std::optional<api::IdentityProviderSet> {
        const QString ca = authority() ? QString::fromUtf8(asText(authority()->reveal())) : now.ca;
        if (issuer->text().isEmpty() || ca.isEmpty()) {
            return std::nullopt;
        }
        return api::IdentityProviderSet{api::IdentityProviderSettings{issuer->text(), claim->text(), audience->text(),
                                                                      ca, jwks->text(), signIn->text(), token->text()},
                                        noTest()};
    };
    dialog->propose<api::IdentityProviderSet>({request, tr("Give the issuer, and choose the CA file.")});
    return dialog;
}

Dialog* IdentityProviderCard::approve()
{
    ChangeDialog* dialog = changeDialog(
        {tr("Approve a radio"), tr("Its user was once locked out, so it gets no key until you say."), tr("Confirm")});
    QComboBox* radio = comboBox("radio");
    for (const api::WaitingRadio& waiting : std::as_const(m_view.waiting)) {
        radio->addItem(tr("%1 · %2").arg(waiting.name, waiting.clientId), waiting.clientId);
    }
    QCheckBox* refuse = checkBox("turnAway", tr("Turn it away instead"));
    addField(dialog->form(), tr("Radio"), radio);
    dialog->form()->addWidget(refuse);
    connect(radio, &QComboBox::currentIndexChanged, dialog, &ChangeDialog::revise);
    connect(refuse, &QCheckBox::toggled, dialog, &ChangeDialog::revise);
    dialog->propose<api::IdentityProviderApprove>(
        {[=] { return api::IdentityProviderApprove{radio->currentData().toString(), refuse->isChecked()}; }});
    return dialog;
}

} // namespace muster::ui
