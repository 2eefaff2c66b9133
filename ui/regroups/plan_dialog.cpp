#include "ui/regroups/plan_dialog.h"

namespace muster::ui {

PlanDialog::PlanDialog(Session& session, const api::PlanSave& plan, QWidget* parent)
    : ChangeDialog(session,
                   {tr("Save as plan"),
                    tr("Nothing is sent to any radio now. Any console can start the plan in one step, from the Regroup "
                       "menu or by finding its name."),
                    tr("Save plan")},
                   parent)
{
    QLineEdit* name = addLine("planName", tr("Name"), plan.name);
    name->selectAll();
    name->setFocus();
    const auto request = [name, plan] {
        api::PlanSave named = plan;
        named.name = name->text().trimmed();
        return named.name.isEmpty() ? std::nullopt : std::optional(named);
    };
    propose<api::PlanSave>({request, tr("Give the plan a name, such as Harbour incident.")});
}

} // namespace muster::ui
