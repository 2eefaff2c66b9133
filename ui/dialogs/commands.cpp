#include "ui/dialogs/commands.h"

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
    connect(action, &QAction::triggered, this, [action, suits, make] {
        if (suits()) {
            Dialog* dialog = make();
            const auto* change = qobject_cast<ChangeDialog*>(dialog);
            // An action must be bound to the request that its dialog proposes.
            Q_ASSERT(change == nullptr || !change->leastRole() || change->leastRole() == Roles::leastFor(action));
            dialog->open();
        }
    });
}

void Commands::showRefusal(const QString& title, const Error& error) const
{
    Dialog::showRefusal(m_session.theme(), title, error, m_view);
}

} // namespace muster::ui
