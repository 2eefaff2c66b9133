#include "ui/integration/sign_in_card.h"

#include "ui/theme/wording.h"
#include "ui/widgets/form.h"

#include <QComboBox>

namespace muster::ui {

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

} // namespace muster::ui
