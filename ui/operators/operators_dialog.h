#pragma once

#include "api/requests/operator_requests.h"
#include "ui/dialogs/dialog.h"
#include "ui/session/session.h"
#include "ui/tables/cell_model.h"
#include "ui/tables/table.h"

namespace muster::ui {

/// The site's operators, kept up to date, and the way to add, change and remove them.
class OperatorsDialog : public Dialog {
    Q_OBJECT

public:
    OperatorsDialog(Session& session, QWidget* parent);

protected:
    /// Opens the selected operator.
    void confirm() override;

private:
    void ask();
    void list(const QList<api::OperatorView>& operators);
    /// Null if there is none.
    const api::OperatorView* selected() const;
    void remove();

    Session& m_session;
    CellModel* m_model;
    Table* m_table;
    Refresher m_refresher;
    QList<api::OperatorView> m_operators;
};

} // namespace muster::ui
