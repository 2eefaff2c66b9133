#include "ui/settings/settings_commands.h"

#include "ui/groups/everyone_dialog.h"
#include "ui/integration/integration_dialog.h"
#include "ui/settings/passphrase_dialog.h"
#include "ui/settings/settings_dialog.h"

namespace muster::ui {

SettingsCommands::SettingsCommands(Session& session, const Actions& actions, QWidget* view) : Commands(session, view)
{
    // The program opens the training site by itself, and its radios know one address.
    const auto isNotTraining = [&session] { return !session.site().training; };
    offer(actions.settings, isNotTraining, [&session, view] { return new SettingsDialog(session, view); });
    offer(actions.integration, isNotTraining, [&session, view] { return new IntegrationDialog(session, view); });
    offer(actions.changePassphrase, isNotTraining, [&session, view] { return new PassphraseDialog(session, view); });
    offer(actions.groupOfEveryone, [] { return true; }, [&session, view] { return new EveryoneDialog(session, view); });
}

} // namespace muster::ui
