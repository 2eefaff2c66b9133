#pragma once

#include "api/requests/roster_requests.h"
#include "ui/dialogs/change_dialog.h"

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
    void showChanges(const api::RosterReport* preview);

    RosterInput* m_input;
    QCheckBox* m_removeMembers;
    QCheckBox* m_removeUsers;
    CellModel* m_changes;
    Table* m_table;
};

} // namespace muster::ui
