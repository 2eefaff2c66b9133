#pragma once

#include "ui/dialogs/commands.h"

namespace muster::ui {

/// Imports and exports rosters, and starts an import for a file that is dropped on the view.
class RosterCommands : public Commands {
    Q_OBJECT

public:
    RosterCommands(Session& session, const Actions& actions, QWidget* view);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void askWhereToExport();
    void exportTo(const QString& path);

    QAction* m_import;
};

} // namespace muster::ui
