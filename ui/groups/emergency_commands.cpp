#include "ui/groups/emergency_commands.h"

#include "api/requests/emergency_requests.h"
#include "api/requests/site_requests.h"

namespace muster::ui {
namespace {

bool hasAlerts(const api::GroupSummary& group)
{
    return !group.alerts.isEmpty();
}

bool isUrgent(const api::GroupSummary& group)
{
    return group.emergency || hasAlerts(group);
}

} // namespace

EmergencyCommands::EmergencyCommands(Session& session, const Actions& actions, QWidget* view) : Commands(session, view)
{
    const auto isCalm = [this] { return group() != nullptr && !group()->emergency; };
    const auto isInEmergency = [this] { return group() != nullptr && group()->emergency; };
    const auto cancel = [this] {
        return cancelAlert(group() != nullptr ? group()->id : GroupId(), UserId::stored(users().value(0)));
    };
    offer<api::EmergencyDeclare>(actions.declareEmergency, isCalm, [this] { return declare(); });
    offer<api::EmergencyEnd>(actions.endEmergency, isInEmergency, [this] { return end(); });
    offer<api::AlertCancel>(actions.cancelAlert, [this] { return anyGroup(hasAlerts); }, cancel);
    offer<api::SitePolicy>(actions.emergencyPolicy, [] { return true; }, [this] { return setPolicy(); });
    enableWhile(actions.showEmergency, [this] { return anyGroup(isUrgent); });
    connect(actions.showEmergency, &QAction::triggered, this, &EmergencyCommands::showNext);
}

bool EmergencyCommands::anyGroup(const std::function<bool(const api::GroupSummary&)>& condition) const
{
    return std::ranges::any_of(session().groups(), condition);
}

void EmergencyCommands::askToCancel(const GroupId& in, const UserId& from) const
{
    cancelAlert(in, from)->open();
}

Dialog* EmergencyCommands::declare() const
{
    ChangeDialog* dialog = changeDialog({tr("Declare an emergency in %1").arg(group()->name),
                                         tr("No scheduled change of key will cut anybody off until it ends. A lost "
                                            "radio can still be locked out."),
                                         tr("Declare emergency"), Button::Kind::Destructive});
    dialog->proposeFixed(api::EmergencyDeclare{group()->id.text()});
    return dialog;
}

Dialog* EmergencyCommands::end() const
{
    ChangeDialog* dialog = changeDialog(
        {tr("End the emergency in %1").arg(group()->name),
         tr("Scheduled rotation goes on. Radios' alerts stay until they are cancelled."), tr("End emergency")});
    dialog->proposeFixed(api::EmergencyEnd{group()->id.text()});
    return dialog;
}

Dialog* EmergencyCommands::cancelAlert(const GroupId& in, const UserId& from) const
{
    QComboBox* choice = comboBox("alert");
    QList<api::AlertCancel> requests;
    int closest = 0;
    for (const api::GroupSummary* each : session().groupsInOrder()) {
        for (const api::AlertView& alert : each->alerts) {
            requests.append({each->id.text(), alert.user.id.text()});
            choice->addItem(tr("%1 in %2").arg(alert.user.name, each->name));
            if (const int likeness = (each->id == in ? 1 : 0) + (alert.user.id == from ? 2 : 0); likeness > closest) {
                closest = likeness;
                choice->setCurrentIndex(choice->count() - 1);
            }
        }
    }
    ChangeDialog* dialog =
        changeDialog({tr("Cancel an emergency alert"),
                      tr("It goes from every console. Cancel it only once somebody has answered it."),
                      tr("Cancel alert"), Button::Kind::Destructive, tr("Keep it")});
    addField(dialog->form(), tr("Alert"), choice);
    choice->setFocus();
    connect(choice, &QComboBox::currentIndexChanged, dialog, &ChangeDialog::revise);
    dialog->propose<api::AlertCancel>({[choice, requests] { return requests.value(choice->currentIndex()); }});
    return dialog;
}

Dialog* EmergencyCommands::setPolicy() const
{
    ChangeDialog* dialog = changeDialog(
        {tr("Emergency policy"),
         tr("What a designated emergency group does when a connected radio cannot take its key."), tr("Save")});
    QRadioButton* refuse = radioButton("refuse", tr("Refuse to go clear"));
    QRadioButton* clear = radioButton("clear", tr("Go clear"));
    addOption(dialog->form(), refuse, tr("The group stays encrypted, and that member cannot hear it."));
    addOption(dialog->form(), clear, tr("Every member can hear, and so can anybody else, until the emergency ends."));
    for (const QRadioButton* option : {refuse, clear}) {
        connect(option, &QRadioButton::toggled, dialog, &ChangeDialog::revise);
    }
    const auto request = [refuse, clear] {
        const api::SitePolicy policy{clear->isChecked() ? EmergencyPolicy::Clear : EmergencyPolicy::Refuse};
        return refuse->isChecked() || clear->isChecked() ? std::optional(policy) : std::nullopt;
    };
    dialog->propose<api::SitePolicy>({request, tr("Asking the site…")});
    session().client().request(api::SiteStatus{}, dialog, [=](const Outcome<api::SiteStatusView>& site) {
        if (!site.ok()) {
            dialog->refuse(site.error());
            return;
        }
        QRadioButton* inForce = site.value().emergencyPolicy == EmergencyPolicy::Clear ? clear : refuse;
        inForce->setChecked(true);
        inForce->setFocus();
    });
    return dialog;
}

void EmergencyCommands::showNext() const
{
    QList<const api::GroupSummary*> urgent = session().groupsInOrder();
    urgent.removeIf([](const api::GroupSummary* each) { return !isUrgent(*each); });
    if (!urgent.isEmpty()) {
        const GroupId next = urgent.at((urgent.indexOf(group()) + 1) % urgent.size())->id;
        emit session().groupWanted(next);
    }
}

} // namespace muster::ui
