#include "ui/groups/everyone_dialog.h"

#include "api/requests/settings_requests.h"

namespace muster::ui {

EveryoneDialog::EveryoneDialog(Session& session, QWidget* parent)
    : ChangeDialog(session,
                   {tr("A group of everyone"),
                    tr("A regroup builds its key on that of a preconfigured group. With everyone in one, any members "
                       "can be put together at once. Nobody talks in it."),
                    tr("Put everyone in it")},
                   parent)
{
    const api::GroupSummary* largest = nullptr;
    for (const api::GroupSummary* group : session.groupsInOrder()) {
        if (group->preconfigured && (largest == nullptr || group->memberCount > largest->memberCount)) {
            largest = group;
        }
    }
    QLineEdit* name = addLine("name", tr("Name of the group"), largest != nullptr ? largest->name : tr("Everyone"));
    name->selectAll();
    form()->addWidget(new Label(tr("When members are added later, the console offers to put them in it too."),
                                Face::Small, Token::Muted, Label::Fit::Wrap));
    name->setFocus();
    stopFollowingSite();
    const auto request = [name] {
        const QString group = name->text().trimmed();
        return group.isEmpty() ? std::nullopt : std::optional(api::GroupOfEveryone{group});
    };
    propose<api::GroupOfEveryone>({request, tr("Give the group a name.")});
}

} // namespace muster::ui
