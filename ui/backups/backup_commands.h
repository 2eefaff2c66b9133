#pragma once

#include "ui/dialogs/commands.h"
#include "ui/dialogs/dialog.h"
#include "ui/session/session.h"

namespace muster::ui {

class PathField;

class BackupDialog : public Dialog {
    Q_OBJECT

public:
    BackupDialog(Session& session, QWidget* parent);

protected:
    void confirm() override;

private:
    void askSite(const QString& folder);

    Session& m_session;
    PathField* m_folder;
};

class BackupCommands : public Commands {
    Q_OBJECT

public:
    BackupCommands(Session& session, const Actions& actions, QWidget* view);
};

} // namespace muster::ui
