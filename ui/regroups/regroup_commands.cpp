#include "ui/regroups/regroup_commands.h"

#include "api/requests/regroup_requests.h"
#include "api/requests/upstream_requests.h"
#include "ui/dialogs/cut_off_view.h"
#include "ui/regroups/regroup_dialogs.h"
#include "ui/widgets/form.h"

#include <QCheckBox>

namespace muster::ui {
namespace {

template <typename Request>
auto requestFrom(const Picker* picker, const GroupId& regroup)
{
    return [=] {
        return picker->isEmpty() ? std::nullopt
                                 : std::optional(Request{regroup.text(), picker->groups(), picker->users()});
    };
}

} // namespace

RegroupCommands::RegroupCommands(Session& session, const Actions& actions, QWidget* view) : Commands(session, view)
{
    const auto isRegroup = [this] { return group() != nullptr && group()->regroup.has_value(); };
    const auto isOurs = [=, this] { return isRegroup() && group()->regroup->primary.isEmpty(); };
    const auto isSeeded = [=, this] { return isRegroup() && group()->regroup->keying == Keying::Seeded; };
    offer<api::RegroupCreate>(actions.regroup, [] { return true; }, [this] { return create(); });
    offer<api::RegroupAdd>(actions.addToRegroup, isOurs, [this] { return add(); });
    offer<api::RegroupRemove>(actions.removeFromRegroup, isOurs, [this] { return remove(); });
    offer<api::RegroupReseed>(actions.reseed, isSeeded, [this] { return reseed(); });
    offer<api::RegroupEnd>(actions.endRegroup, isOurs, [this] { return end(); });
}

// One row is nearly always selected, so only a selection of several counts as a choice for the regroup.
Dialog* RegroupCommands::create() const
{
    return new RegroupDialog(session(), users().size() > 1 ? users() : groups(), view());
}

Picker* RegroupCommands::addPicker(ChangeDialog* dialog,
                                   const std::function<void(Picker&, const api::GroupStatus&)>& fill) const
{
    auto* picker = new Picker(session().theme(), tr("Find groups and members"));
    connect(picker, &Picker::changed, dialog, &ChangeDialog::revise);
    dialog->setSide(picker);
    session().client().request(api::RegroupStatusRequest{group()->id.text()}, dialog,
                               [=](const Outcome<api::GroupStatus>& status) {
                                   if (status.ok()) {
                                       fill(*picker, status.value());
                                   } else {
                                       dialog->refuse(status.error());
                                   }
                               });
    return picker;
}

Dialog* RegroupCommands::add() const
{
    ChangeDialog* dialog = changeDialog(
        {tr("Add to %1").arg(group()->name), tr("The newcomers are sent the key that the others have."), tr("Add")});
    const Picker* picker = addPicker(dialog, [this](Picker& toFill, const api::GroupStatus& status) {
        QSet<QString> inside;
        for (const api::MemberStatus& member : status.members) {
            inside.insert(member.id.text());
        }
        QList<Picker::Choice> choices = Picker::partiesOf(session());
        choices.removeIf([&](const Picker::Choice& choice) { return inside.contains(choice.id); });
        toFill.setChoices(choices);
    });
    dialog->resize(QSize(66, 36) * dialog->fontMetrics().height());
    auto* regroupPreview = new RegroupPreview(session());
    const Proposal<api::RegroupAdd> proposal{
        .request = requestFrom<api::RegroupAdd>(picker, group()->id),
        .hint = tr("Tick the groups and members to bring in."),
        .previewed = [regroupPreview](const api::RegroupReport* preview) { regroupPreview->showPreview(preview); }};
    dialog->propose(offeringToLeaveOut(dialog, tr("Add"), tr("Add without them"), proposal), regroupPreview);
    return dialog;
}

Dialog* RegroupCommands::remove() const
{
    ChangeDialog* dialog = changeDialog({tr("Remove from %1").arg(group()->name),
                                         tr("A member who is in it through a group leaves with that group."),
                                         tr("Remove"), Button::Kind::Destructive});
    const Picker* picker = addPicker(dialog, [selected = users()](Picker& toFill, const api::GroupStatus& status) {
        QList<Picker::Choice> choices;
        for (const api::GroupRef& constituent : status.regroup->groups + status.regroup->partnerGroups) {
            choices.append({constituent.id.text(), constituent.name, tr("Group"), true});
        }
        for (const api::MemberStatus& member : status.members) {
            if (member.through.isEmpty()) {
                choices.append({member.id.text(), member.name, tr("Single member")});
            }
        }
        toFill.setChoices(choices, selected);
    });
    dialog->propose<api::RegroupRemove>(
        {requestFrom<api::RegroupRemove>(picker, group()->id), tr("Tick the groups and members to take out.")});
    auto* cutOff = new CutOffView(session(), group()->id);
    cutOff->addTo(*dialog);
    cutOff->follow(*picker);
    return dialog;
}

Dialog* RegroupCommands::reseed() const
{
    ChangeDialog* dialog =
        changeDialog({tr("New seed for %1").arg(group()->name),
                      tr("Every member is sent a new seed, from which its radio makes the regroup's new key."),
                      tr("Send new seed")});
    dialog->proposeFixed(api::RegroupReseed{group()->id.text()});
    return dialog;
}

Dialog* RegroupCommands::end() const
{
    ChangeDialog* dialog = changeDialog({tr("End %1").arg(group()->name),
                                         tr("Everybody returns to their own groups. This cannot be undone."),
                                         tr("End regroup"), Button::Kind::Destructive});
    QCheckBox* hereOnly = checkBox("hereOnly", tr("Only here, without asking the MC service server"));
    dialog->form()->addWidget(hereOnly);
    hereOnly->hide();
    connect(hereOnly, &QCheckBox::toggled, dialog, &ChangeDialog::revise);
    session().client().request(api::UpstreamShow{}, dialog, [hereOnly](const Outcome<api::UpstreamView>& upstream) {
        hereOnly->setVisible(upstream.ok() && !upstream.value().server.isEmpty());
    });
    dialog->propose<api::RegroupEnd>(
        {[id = group()->id.text(), hereOnly] { return api::RegroupEnd{id, hereOnly->isChecked()}; }});
    (new CutOffView(session(), group()->id))->addTo(*dialog);
    return dialog;
}

} // namespace muster::ui
