#include "ui/network/interworking_commands.h"

#include "api/requests/interworking_requests.h"
#include "ui/dialogs/files_dialog.h"
#include "ui/dialogs/picker.h"
#include "ui/widgets/fields.h"

namespace muster::ui {

InterworkingCommands::InterworkingCommands(Session& session, const Actions& actions, const InterworkingPage& page,
                                           QWidget* view)
    : Commands(session, view)
{
    const auto always = [] { return true; };
    const auto hasRecord = [&page] { return page.isVisible() && !page.chosenRecord().isEmpty(); };
    offer<api::InterworkingLoad>(actions.loadRecords, always, [this] { return load(); });
    offer<api::InterworkingRelease>(actions.releaseRecord, hasRecord, [this, &page] {
        ChangeDialog* dialog =
            changeDialog({tr("Release an InterKMRec"),
                          tr("The next of the member's radios to connect without one is given it."), tr("Release")});
        dialog->proposeFixed(api::InterworkingRelease{page.chosenRecord().first(), page.chosenRecord().last()});
        return dialog;
    });
    offer<api::InterworkingDelete>(actions.deleteRecord, hasRecord, [this, &page] {
        ChangeDialog* dialog =
            changeDialog({tr("Delete an InterKMRec"), tr("It is erased here, and stays valid in the other system."),
                          tr("Delete"), Button::Kind::Destructive});
        dialog->proposeFixed(api::InterworkingDelete{page.chosenRecord().first(), page.chosenRecord().last()});
        return dialog;
    });
    offer<api::IwfSet>(actions.setIwf, always, [this, &page] { return setIwf(page.iwf()); });
    offer<api::IwfRemove>(
        actions.removeIwf, [&page] { return !page.iwf().isEmpty(); },
        [this] {
            ChangeDialog* dialog =
                changeDialog({tr("Remove the interworking function"), tr("No InterSD message passes after this."),
                              tr("Remove"), Button::Kind::Destructive});
            dialog->proposeFixed(api::IwfRemove{});
            return dialog;
        });
}

Dialog* InterworkingCommands::load() const
{
    ChangeDialog* dialog = changeDialog(
        {tr("Load InterKMRecs"), tr("The other system issues them, one for each of a member's radios."), tr("Load")});
    auto* picker = new Picker(session().theme(), tr("Find a member"), Picker::Ticks::One);
    picker->setChoices(Picker::usersOf(session(), [](const api::UserSummary& /*user*/) { return true; }), users());
    dialog->setSide(picker);
    auto* file = new FileField(session().worker(), tr("Choose the file of records"), tr("All files (*)"));
    addField(dialog->form(), tr("File: binary, or a record on each line in hex or base64"), file);
    connect(picker, &Picker::changed, dialog, &ChangeDialog::revise);
    connect(file, &FileField::changed, dialog, &ChangeDialog::revise);
    const auto request = [picker, file] {
        const std::optional<api::PrivateFile> read = file->file();
        return read && !picker->isEmpty() ? std::optional(api::InterworkingLoad{picker->users().first(), {*read}})
                                          : std::nullopt;
    };
    dialog->propose<api::InterworkingLoad>({request, tr("Tick the member, and choose the file.")});
    return dialog;
}

Dialog* InterworkingCommands::setIwf(const QString& identity) const
{
    auto* dialog =
        new FilesDialog(session(),
                        {tr("Set up the interworking function"),
                         tr("It connects to this site with the credentials in a file, which is given out only "
                            "once: keep it as you would keep a key."),
                         tr("Set up")},
                        view());
    QLineEdit* field = dialog->addLine("identity", tr("Its SIP identity"), identity, tr("Such as sip:iwf@p25.example"));
    dialog->proposeWithFiles<api::IwfSet>(
        tr("Folder for its credentials"),
        {[field] { return field->text().isEmpty() ? std::nullopt : std::optional(api::IwfSet{field->text()}); },
         tr("Give its identity, and choose a folder.")});
    return dialog;
}

} // namespace muster::ui
