#include "ui/integration/identity_provider_card.h"

#include "ui/widgets/form.h"

#include <QCheckBox>
#include <QComboBox>

namespace muster::ui {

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
        return api::IdentityProviderSet{
            {issuer->text(), claim->text(), audience->text(), ca, jwks->text(), signIn->text(), token->text()},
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
