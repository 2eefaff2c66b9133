#pragma once

#include "ui/dialogs/dialog.h"
#include "ui/tables/table.h"
#include "ui/window/concerns.h"

namespace muster::ui {

/// Lists all that needs attention. It closes on the way to a concern or to its remedy.
class ConcernsDialog : public Dialog {
    Q_OBJECT

public:
    ConcernsDialog(const Session& session, QWidget* parent);

    void setConcerns(const QList<Concern>& concerns);

signals:
    void showWanted(const muster::ui::Concern& concern);
    void remedyWanted(const muster::ui::Concern& concern);

protected:
    void confirm() override;

private:
    class Model;

    std::optional<Concern> selected() const;
    void offerRemedy();
    void applyRemedy();

    Model* m_model;
    Table* m_table;
    Button* m_remedy;
};

} // namespace muster::ui
