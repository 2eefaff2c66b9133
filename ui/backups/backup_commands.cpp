#include "ui/backups/backup_commands.h"

#include "ui/backups/backup_dialog.h"
#include "ui/backups/release_dialog.h"

namespace muster::ui {

BackupCommands::BackupCommands(Session& session, const Actions& actions, QWidget* view) : Commands(session, view)
{
    offer(actions.backUp, [] { return true; }, [&session, view] { return new BackupDialog(session, view); });
    offer(
        actions.releaseSite, [&session] { return session.site().restoredFrom.has_value(); },
        [&session, view] { return new ReleaseDialog(session, session.site().restoredFrom.value_or(Instant()), view); });
}

} // namespace muster::ui
