#include "ui/operators/operator_commands.h"

#include "ui/operators/operator_dialogs.h"
#include "ui/operators/operators_dialog.h"

namespace muster::ui {

OperatorCommands::OperatorCommands(Session& session, const Actions& actions, bool hasPassword, QWidget* view)
    : Commands(session, view)
{
    offer(actions.operators, [] { return true; }, [&session, view] { return new OperatorsDialog(session, view); });
    offer(
        actions.changePassword, [hasPassword] { return hasPassword; },
        [&session, view] { return new OwnPasswordDialog(session, view); });
}

} // namespace muster::ui
