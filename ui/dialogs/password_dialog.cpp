#include "ui/dialogs/password_dialog.h"

#include "api/requests/operator_requests.h"
#include "ui/widgets/form.h"

namespace muster::ui {

PassphraseField* PasswordDialog::addNewPassword(const QString& caption)
{
    m_new = new PassphraseField("newPassword");
    m_again = new PassphraseField("newPasswordAgain");
    QHBoxLayout* halves = row(nullptr, 12);
    form()->addLayout(halves);
    addField(halves, caption, m_new);
    addField(halves, tr("The same again"), m_again);
    halves->setStretch(0, 1);
    halves->setStretch(1, 1);
    for (const PassphraseField* field : {m_new, m_again}) {
        connect(field, &QLineEdit::textChanged, this, &PasswordDialog::revise);
    }
    return m_new;
}

std::optional<std::vector<api::PrivateFile>> PasswordDialog::newPassword() const
{
    const Passphrase typed = m_new->passphrase();
    if (!std::ranges::equal(typed.reveal(), m_again->passphrase().reveal())) {
        return std::nullopt;
    }
    std::vector<api::PrivateFile> files;
    if (!typed.reveal().empty()) {
        files.emplace_back(api::newPasswordFile, typed.reveal());
    }
    return files;
}

} // namespace muster::ui
