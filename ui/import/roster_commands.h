#pragma once

#include "api/requests/roster_requests.h"
#include "ui/dialogs/change_dialog.h"
#include "ui/dialogs/commands.h"

namespace muster::ui {

class CellModel;
class RosterInput;
class Table;

/// A roster on one side, and on the other all that importing it would change.
class ImportDialog : public ChangeDialog {
    Q_OBJECT

public:
    ImportDialog(Session& session, QWidget* parent);

    RosterInput& input() const { return *m_input; }

private:
    std::optional<api::RosterImport> request() const;
    void askToConfirmRemovals(const api::RosterReport* preview);
    void showChanges(const api::RosterReport* preview);

    RosterInput* m_input;
    QCheckBox* m_removeMembers;
    QCheckBox* m_removeUsers;
    QCheckBox* m_confirmRemovals;
    /// The number that stands beside that box.
    int m_removalCount = 0;
    CellModel* m_changes;
    Table* m_table;
};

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
