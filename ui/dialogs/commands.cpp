#include "ui/dialogs/commands.h"

#include "ui/session/roles.h"

namespace muster::ui {

void Commands::setSubject(const Subject& subject)
{
    m_subject = subject;
    for (const auto& [action, suits] : std::as_const(m_offers)) {
        action->setEnabled(m_session.hasBoard() && Roles::mayUse(m_session.role(), action) && suits());
    }
}

void Commands::offer(QAction* action, const std::function<bool()>& suits, const std::function<Dialog*()>& make)
{
    enableWhile(action, suits);
    connect(action, &QAction::triggered, this, [suits, make] {
        if (suits()) {
            make()->open();
        }
    });
}

void Commands::showRefusal(const QString& title, const Error& error) const
{
    Dialog::showRefusal(m_session.theme(), title, error, m_view);
}

} // namespace muster::ui
