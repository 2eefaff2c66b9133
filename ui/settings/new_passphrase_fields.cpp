#include "ui/settings/new_passphrase_fields.h"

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

} // namespace muster::ui
