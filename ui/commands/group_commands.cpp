#include "ui/commands/group_commands.h"

#include "api/group_requests.h"
#include "ui/dialogs/group_dialog.h"
#include "ui/dialogs/picker.h"

#include <QCheckBox>

namespace muster::ui {

GroupCommands::GroupCommands(Session& session, const Actions& actions, QWidget* view) : Commands(session, view)
{
    const auto isGroup = [this] { return group() != nullptr && !group()->regroup; };
    const auto hasMembers = [=, this] { return isGroup() && group()->memberCount > 0; };
    const auto hasKey = [=, this] { return isGroup() && group()->key.has_value(); };
    offer(actions.newGroup, [] { return true; }, [&session, view] { return new GroupDialog(session, view); });
    offer(actions.changeGroup, isGroup, [this, &session, view] { return new GroupDialog(session, *group(), view); });
    offer(actions.addToGroup, isGroup, [this] { return addMembers(); });
    offer(actions.removeFromGroup, hasMembers, [this] { return removeMembers(); });
    offer(actions.rotate, isGroup, [this] { return rotate(); });
    offer(actions.revoke, hasKey, [this] { return revoke(); });
    offer(actions.deleteGroup, isGroup, [this] { return deleteGroup(); });
}

template <typename Request>
Dialog* GroupCommands::pickMembers(const Dialog::Words& words, bool amongMembers) const
{
    ChangeDialog* dialog = changeDialog(words);
    auto* picker = new Picker(session().theme(), tr("Find members"));
    const auto isOffered = [amongMembers, name = group()->name](const api::UserSummary& user) {
        return user.groups.contains(name) == amongMembers;
    };
    picker->setChoices(Picker::usersOf(session(), isOffered), users());
    connect(picker, &Picker::changed, dialog, &ChangeDialog::revise);
    dialog->setSide(picker);
    const auto request = [picker, id = group()->id] {
        return picker->isEmpty() ? std::nullopt : std::optional(Request{id.text(), picker->users()});
    };
    dialog->propose<Request>({request, tr("Tick at least one member.")});
    return dialog;
}

Dialog* GroupCommands::addMembers() const
{
    return pickMembers<api::GroupAdd>(
        {tr("Add members to %1").arg(group()->name), tr("Their radios are sent the group's key."), tr("Add")}, false);
}

Dialog* GroupCommands::removeMembers() const
{
    return pickMembers<api::GroupRemove>({tr("Remove members from %1").arg(group()->name),
                                          tr("They may keep the keys that they have, so everybody else gets new ones."),
                                          tr("Remove"), Button::Kind::Destructive},
                                         true);
}

Dialog* GroupCommands::rotate() const
{
    ChangeDialog* dialog = changeDialog(
        {tr("Rotate the key of %1").arg(group()->name),
         tr("Every member is sent a new key. Radios that are off get it when they return."), tr("Rotate")});
    dialog->proposeFixed(api::GroupRotate{group()->id.text()});
    return dialog;
}

Dialog* GroupCommands::revoke() const
{
    ChangeDialog* dialog = changeDialog({tr("Revoke the key of %1").arg(group()->name),
                                         tr("For a key that may be in the wrong hands. Radios drop it at once, and "
                                            "those that are off when they return."),
                                         tr("Revoke"), Button::Kind::Destructive});
    auto* replace = new QCheckBox(tr("Replace it with a new key"));
    replace->setObjectName("replace");
    replace->setChecked(true);
    addOption(dialog->form(), replace, tr("Without one, the group cannot talk securely until it is rotated."));
    replace->setFocus();
    connect(replace, &QCheckBox::toggled, dialog, &ChangeDialog::revise);
    dialog->propose<api::GroupRevoke>(
        {[replace, id = group()->id] { return api::GroupRevoke{id.text(), !replace->isChecked()}; }});
    return dialog;
}

Dialog* GroupCommands::deleteGroup() const
{
    ChangeDialog* dialog =
        changeDialog({tr("Delete %1").arg(group()->name), tr("Its members stay on the site. This cannot be undone."),
                      tr("Delete group"), Button::Kind::Destructive});
    dialog->proposeFixed(api::GroupDelete{group()->id.text()});
    return dialog;
}

} // namespace muster::ui
