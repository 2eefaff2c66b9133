#include "ui/groups/group_commands.h"

#include "api/requests/group_requests.h"
#include "api/requests/key_requests.h"
#include "ui/dialogs/cut_off_view.h"
#include "ui/dialogs/picker.h"
#include "ui/groups/group_dialogs.h"

namespace muster::ui {

GroupCommands::GroupCommands(Session& session, const Actions& actions, QWidget* view) : Commands(session, view)
{
    const auto isGroup = [this] { return group() != nullptr && !group()->regroup; };
    const auto hasMembers = [=, this] { return isGroup() && group()->memberCount > 0; };
    const auto hasGmks = [=, this] {
        return isGroup() || (group() != nullptr && group()->regroup->keying == Keying::TemporaryGroup);
    };
    const auto hasKey = [=, this] { return hasGmks() && group()->key.has_value(); };
    const auto canBeChecked = [this] { return group() != nullptr && group()->key && group()->memberCount > 0; };
    offer<api::GroupCreate>(
        actions.newGroup, [] { return true; }, [&session, view] { return new GroupDialog(session, view); });
    offer<api::GroupChange>(actions.changeGroup, isGroup,
                            [this, &session, view] { return new GroupDialog(session, *group(), view); });
    offer<api::GroupAdd>(actions.addToGroup, isGroup, [this] { return addMembers(); });
    offer<api::GroupRemove>(actions.removeFromGroup, hasMembers, [this] { return removeMembers(); });
    offer<api::GroupAdd>(actions.receiveOnly, hasMembers,
                         [this, &session, view] { return new ReceiveOnlyDialog(session, *group(), users(), view); });
    offer<api::GroupCheck>(actions.radioCheck, canBeChecked, [this] { return radioCheck(); });
    offer<api::GroupRotate>(actions.rotate, hasGmks,
                            [this, &session, view] { return new RotateDialog(session, *group(), view); });
    offer<api::GroupRevoke>(actions.revoke, hasKey, [this] { return revoke(); });
    offer<api::GroupDelete>(actions.deleteGroup, isGroup, [this] { return deleteGroup(); });
    // Each selected member is a request, and a row in the audit log.
    constexpr qsizetype mostResent = 100;
    enableWhile<api::KeyResend>(actions.resendKey,
                                [=, this] { return canBeChecked() && users().size() <= mostResent; });
    connect(actions.resendKey, &QAction::triggered, this, [=, this] {
        if (canBeChecked()) {
            resend(group()->id, users());
        }
    });
    connectLinks(actions);
}

void GroupCommands::connectLinks(const Actions& actions)
{
    const auto hasKey = [this] { return group() != nullptr && group()->key; };
    enableWhile(actions.openKey, hasKey);
    enableWhile(actions.openMember, [this] { return users().size() == 1; });
    connect(actions.openKey, &QAction::triggered, this, [=, this] {
        if (hasKey()) {
            emit session().keyWanted(QString(group() -> key->id));
        }
    });
    connect(actions.openMember, &QAction::triggered, this,
            [this] { emit session().userWanted(UserId::stored(users().value(0))); });
}

void GroupCommands::resend(const GroupId& in, const QStringList& members)
{
    const QString member = members.value(0);
    session().client().request(api::KeyResend{member, in.text()}, this, [=, this](const Outcome<api::Report>& sent) {
        if (!sent.ok()) {
            showRefusal(tr("The key was not sent again"), sent.error());
            return;
        }
        emit session().done(sent.value().summary);
        if (members.size() > 1) {
            resend(in, members.sliced(1));
        }
    });
}

Picker* GroupCommands::addPicker(ChangeDialog* dialog, bool amongMembers) const
{
    auto* picker = new Picker(session().theme(), tr("Find members"));
    const auto isOffered = [amongMembers, name = group()->name](const api::UserSummary& user) {
        return user.groups.contains(name) == amongMembers;
    };
    picker->setChoices(Picker::usersOf(session(), isOffered), users());
    connect(picker, &Picker::changed, dialog, &ChangeDialog::revise);
    dialog->setSide(picker);
    return picker;
}

Dialog* GroupCommands::addMembers() const
{
    ChangeDialog* dialog = changeDialog(
        {tr("Add members to %1").arg(group()->name), tr("Their radios are sent the group's key."), tr("Add")});
    const Picker* picker = addPicker(dialog, false);
    QCheckBox* receiveOnly = checkBox("receiveOnly", tr("Receive only"));
    addOption(dialog->form(), receiveOnly, tr("They listen to the group, and may not talk in it."));
    connect(receiveOnly, &QCheckBox::toggled, dialog, &ChangeDialog::revise);
    const auto request = [picker, receiveOnly, id = group()->id] {
        const api::GroupAdd add{id.text(), picker->users(), receiveOnly->isChecked()};
        return picker->isEmpty() ? std::nullopt : std::optional(add);
    };
    dialog->propose<api::GroupAdd>({request, tr("Tick at least one member.")});
    return dialog;
}

Dialog* GroupCommands::removeMembers() const
{
    ChangeDialog* dialog = changeDialog({tr("Remove members from %1").arg(group()->name),
                                         tr("They may keep the keys that they have, so everybody else gets new ones."),
                                         tr("Remove"), Button::Kind::Destructive});
    const Picker* picker = addPicker(dialog, true);
    const auto request = [picker, id = group()->id] {
        return picker->isEmpty() ? std::nullopt : std::optional(api::GroupRemove{id.text(), picker->users()});
    };
    dialog->propose<api::GroupRemove>({request, tr("Tick at least one member.")});
    auto* cutOff = new CutOffView(session(), group()->id);
    cutOff->addTo(*dialog);
    cutOff->follow(*picker);
    return dialog;
}

Dialog* GroupCommands::radioCheck() const
{
    ChangeDialog* dialog = changeDialog({tr("Radio check on %1").arg(group()->name),
                                         tr("Each connected radio is sent a challenge under the current key. The board "
                                            "shows who proves that it can decrypt."),
                                         tr("Check")});
    dialog->propose<api::GroupCheck>({.request = [id = group()->id] { return api::GroupCheck{id.text()}; },
                                      .made =
                                          [this, dialog, id = group()->id](const api::Report& made) {
                                              emit session().groupWanted(id);
                                              dialog->finish(made.summary);
                                          }});
    return dialog;
}

Dialog* GroupCommands::revoke() const
{
    ChangeDialog* dialog = changeDialog({tr("Revoke the key of %1").arg(group()->name),
                                         tr("For a key that may be in the wrong hands. Radios drop it at once, and "
                                            "those that are off when they return."),
                                         tr("Revoke"), Button::Kind::Destructive});
    QCheckBox* replace = checkBox("replace", tr("Replace it with a new key"), true);
    addOption(dialog->form(), replace, tr("Without one, the group cannot talk securely until it is rotated."));
    replace->setFocus();
    connect(replace, &QCheckBox::toggled, dialog, &ChangeDialog::revise);
    auto* cutOff = new CutOffView(session(), group()->id);
    const auto nameThem = [cutOff](bool isReplaced) {
        cutOff->setRule([isReplaced](const api::MemberStatus& /*member*/) { return !isReplaced; });
    };
    dialog->propose<api::GroupRevoke>(
        {[replace, id = group()->id] { return api::GroupRevoke{id.text(), !replace->isChecked()}; }});
    cutOff->addTo(*dialog);
    nameThem(true);
    connect(replace, &QCheckBox::toggled, cutOff, nameThem);
    return dialog;
}

Dialog* GroupCommands::deleteGroup() const
{
    ChangeDialog* dialog =
        changeDialog({tr("Delete %1").arg(group()->name), tr("Its members stay on the site. This cannot be undone."),
                      tr("Delete group"), Button::Kind::Destructive});
    dialog->proposeFixed(api::GroupDelete{group()->id.text()});
    (new CutOffView(session(), group()->id))->addTo(*dialog);
    return dialog;
}

} // namespace muster::ui
