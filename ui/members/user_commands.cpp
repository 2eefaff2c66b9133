#include "ui/members/user_commands.h"

#include "api/requests/alarm_requests.h"
#include "api/requests/group_requests.h"
#include "api/requests/key_requests.h"
#include "api/requests/sign_in_requests.h"
#include "api/requests/user_requests.h"
#include "ui/dialogs/password_dialog.h"
#include "ui/members/exposure_views.h"
#include "ui/members/lost_radio_dialog.h"
#include "ui/members/user_dialogs.h"
#include "ui/widgets/fields.h"

namespace muster::ui {

UserCommands::UserCommands(Session& session, const Actions& actions, QWidget* view) : Commands(session, view)
{
    const auto always = [] { return true; };
    const auto some = [this] { return !users().isEmpty(); };
    const auto one = [this] { return only() != nullptr; };
    const auto isLockedOut = [=, this] { return one() && only()->lockedOut; };
    offer<api::UserCreate>(actions.newUser, always, [this, &session, view] {
        return new UserDialog(session, group() != nullptr ? group()->id : GroupId(), view);
    });
    offer<api::UserChange>(actions.changeUser, one,
                           [this, &session, view] { return new UserDialog(session, *only(), view); });
    offer<api::GroupAdd>(actions.joinGroup, some, [this] { return joinGroup(); });
    offer<api::GroupRemove>(actions.leaveGroup, some, [this] { return leaveGroup(); });
    offer<api::UserEnrol>(actions.enrol, some,
                          [this, &session, view] { return new EnrolDialog(session, {.users = users()}, view); });
    offer<api::UserEnrol>(actions.enrolAll, always,
                          [&session, view] { return new EnrolDialog(session, {.all = true}, view); });
    const auto isActive = [=] { return one() && !isLockedOut(); };
    offer<api::UserPassword>(actions.userPassword, isActive, [this] { return setPassword(); });
    offer<api::TransportKeysExport>(actions.exportTransportKeys, isActive, [this] { return exportTransportKeys(); });
    offer<api::TransportKeysLoad>(actions.loadTransportKeys, isActive, [this] { return loadTransportKeys(); });
    offer<api::TransportKeysRemove>(actions.removeTransportKeys, isActive, [this] { return removeTransportKeys(); });
    offer(actions.showExposure, one, [this, &session, view] { return new ExposureDialog(session, *only(), view); });
    offer<api::UserLockOut>(actions.lostRadio, always, [=, this, &session] {
        return new LostRadioDialog(session, one() && !isLockedOut() ? users().first() : QString(), view);
    });
    offer<api::UserReinstate>(actions.reinstate, isLockedOut, [this] { return reinstate(); });
    offer<api::AlarmDismiss>(actions.dismissAlarms, always, [this] { return dismissAlarms(std::nullopt); });
    offer<api::UserDelete>(actions.deleteUser, some, [this] { return deleteUsers(); });
    offer<api::KeyResend>(actions.sendAgain, isActive, [this] { return sendAgain(); });
    enableWhile(actions.showHistory, one);
    connect(actions.showHistory, &QAction::triggered, this,
            [this] { emit historyWanted(UserId::stored(users().value(0))); });
}

Dialog* UserCommands::dismissAlarms(std::optional<AlarmKind> kind) const
{
    ChangeDialog* dialog = changeDialog(
        {tr("Dismiss alarms"), tr("An alarm says that somebody else may be listening as a member."), tr("Dismiss")});
    const QLineEdit* member = dialog->addLine("member", tr("Only for this member"), {}, tr("A name or an MC ID"));
    dialog->propose<api::AlarmDismiss>({.request = [member, kind] {
        const QString name = member->text().trimmed();
        return api::AlarmDismiss{name.isEmpty() ? QStringList() : QStringList{name}, name.isEmpty(), kind};
    }});
    return dialog;
}

Dialog* UserCommands::sendAgain() const
{
    ChangeDialog* dialog =
        changeDialog({tr("Send keys again to %1").arg(who()),
                      tr("The keys stay the same, and its radios must confirm each again."), tr("Send again")});
    dialog->proposeFixed(api::KeyResend{.user = users().first()});
    return dialog;
}

const api::UserSummary* UserCommands::only() const
{
    if (users().size() != 1) {
        return nullptr;
    }
    const QList<api::UserSummary>& all = session().users();
    if (m_lastFound >= all.size() || all.at(m_lastFound).id.text() != users().first()) {
        const api::UserSummary* user = session().user(users().first());
        if (user == nullptr) {
            return nullptr;
        }
        m_lastFound = user - all.constData();
    }
    return &all.at(m_lastFound);
}

QString UserCommands::who() const
{
    return only() != nullptr ? only()->name : tr("%n member(s)", nullptr, static_cast<int>(users().size()));
}

template <typename Request>
Dialog* UserCommands::pickGroup(const Dialog::Words& words, bool amongTheirs) const
{
    const QSet<QString> chosen(users().begin(), users().end());
    QHash<QString, qsizetype> chosenInGroup;
    for (const api::UserSummary& user : session().users()) {
        if (chosen.contains(user.id.text())) {
            for (const QString& name : user.groups) {
                ++chosenInGroup[name];
            }
        }
    }

    QComboBox* groups = comboBox("group");
    groups->setPlaceholderText(tr("Choose a group"));
    for (const api::GroupSummary* each : session().groupsInOrder()) {
        if (!each->regroup && (chosenInGroup.value(each->name) == chosen.size()) == amongTheirs) {
            groups->addItem(each->name, each->id.text());
        }
    }
    ChangeDialog* dialog = changeDialog(words);
    addField(dialog->form(), tr("Group"), groups);
    groups->setFocus();
    connect(groups, &QComboBox::currentIndexChanged, dialog, &ChangeDialog::revise);
    const auto request = [groups, ids = users()] {
        return groups->currentIndex() < 0 ? std::nullopt
                                          : std::optional(Request{groups->currentData().toString(), ids});
    };
    dialog->propose<Request>({request, groups->count() > 0 ? tr("Choose a group.") : tr("There is no such group.")});
    return dialog;
}

Dialog* UserCommands::joinGroup() const
{
    return pickGroup<api::GroupAdd>(
        {tr("Add %1 to a group").arg(who()), tr("Their radios are sent the group's key."), tr("Add")}, false);
}

Dialog* UserCommands::leaveGroup() const
{
    return pickGroup<api::GroupRemove>({tr("Remove %1 from a group").arg(who()),
                                        tr("They may keep the keys that they have, so everybody else gets new ones."),
                                        tr("Remove"), Button::Kind::Destructive},
                                       true);
}

Dialog* UserCommands::setPassword() const
{
    auto* dialog =
        new PasswordDialog(session(),
                           {tr("Set the password of %1").arg(who()),
                            tr("It is for signing in on a handset that has no enrolment file."), tr("Set password")},
                           view());
    dialog->addNewPassword(tr("New password"))->setFocus();
    const auto request = [dialog, id = users().first()] {
        const auto files = dialog->newPassword();
        return files && !files->empty() ? std::optional(api::UserPassword{id, *files}) : std::nullopt;
    };
    dialog->propose<api::UserPassword>({request, tr("Type the same password twice.")});
    return dialog;
}

Dialog* UserCommands::exportTransportKeys() const
{
    auto* dialog = new FilesDialog(
        session(),
        {tr("Export the transport keys of %1").arg(who()),
         tr("Load the TrK and InK into the member's handsets, and keep the file as you would keep a key."),
         tr("Export")},
        view());
    QCheckBox* renew = checkBox("renew", tr("Make new keys"), false);
    addOption(dialog->form(), renew, tr("Otherwise they are made only if the member has none."));
    connect(renew, &QCheckBox::toggled, dialog, &ChangeDialog::revise);
    dialog->proposeWithFiles<api::TransportKeysExport>(
        tr("Folder for the file"),
        {[renew, id = users().first()] { return api::TransportKeysExport{id, renew->isChecked()}; },
         tr("Choose a folder. It is made if it does not exist.")});
    return dialog;
}

Dialog* UserCommands::loadTransportKeys() const
{
    ChangeDialog* dialog = changeDialog({tr("Load transport keys for %1").arg(who()),
                                         tr("For a TrK and InK that the member's handsets have already."), tr("Load")});
    auto* file = new FileField(session().worker(), tr("File of transport keys"), tr("All files (*)"));
    addField(dialog->form(), tr("File of transport keys"), file);
    connect(file, &FileField::changed, dialog, &ChangeDialog::revise);
    const auto request = [file, id = users().first()] {
        const std::optional<api::PrivateFile> read = file->file();
        return read ? std::optional(api::TransportKeysLoad{id, {*read}}) : std::nullopt;
    };
    dialog->propose<api::TransportKeysLoad>({request, tr("Choose the file.")});
    return dialog;
}

Dialog* UserCommands::removeTransportKeys() const
{
    ChangeDialog* dialog =
        changeDialog({tr("Remove the transport keys of %1").arg(who()), {}, tr("Remove"), Button::Kind::Destructive});
    dialog->proposeFixed(api::TransportKeysRemove{users().first()});
    return dialog;
}

Dialog* UserCommands::reinstate() const
{
    ChangeDialog* dialog = changeDialog(
        {tr("Reinstate %1").arg(who()), tr("Its old radios stay shut out for good, so the next step enrols a new one."),
         tr("Reinstate")});
    dialog->propose<api::UserReinstate>({.request = [id = users().first()] { return api::UserReinstate{id}; },
                                         .made =
                                             [this, dialog, ids = users()](const api::Report& made) {
                                                 dialog->finish(made.summary);
                                                 (new EnrolDialog(session(), {.users = ids}, view()))->open();
                                             }});
    return dialog;
}

Dialog* UserCommands::deleteUsers() const
{
    ChangeDialog* dialog =
        changeDialog({tr("Delete %1").arg(who()),
                      tr("Their radios are cut off, and the keys that they had are revoked and replaced. "
                         "This cannot be undone."),
                      tr("Delete"), Button::Kind::Destructive});
    dialog->proposeFixed(api::UserDelete{users()});
    return dialog;
}

} // namespace muster::ui
