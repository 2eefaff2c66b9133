#include "ui/network/partner_commands.h"

#include "api/requests/partner_requests.h"
#include "ui/dialogs/change_dialog.h"
#include "ui/dialogs/files_dialog.h"
#include "ui/dialogs/picker.h"
#include "ui/widgets/fields.h"

#include <QFileInfo>

namespace muster::ui {
namespace {

template <typename Request>
void proposeForOneGroup(ChangeDialog* dialog, const Theme& theme, const QList<Picker::Choice>& groups,
                        const QString& domain)
{
    auto* picker = new Picker(theme, PartnerCommands::tr("Find a group"), Picker::Ticks::One);
    picker->setChoices(groups);
    dialog->setSide(picker);
    QObject::connect(picker, &Picker::changed, dialog, &ChangeDialog::revise);
    dialog->propose<Request>(
        {[=] { return picker->isEmpty() ? std::nullopt : std::optional(Request{picker->groups().first(), domain}); },
         PartnerCommands::tr("Tick a group.")});
}

} // namespace

PartnerCommands::PartnerCommands(Session& session, const Actions& actions, const PartnersPage& page, QWidget* view)
    : Commands(session, view)
{
    const auto always = [] { return true; };
    const auto isChosen = [&page] { return page.chosenPartner() != nullptr; };
    offer<api::PartnerOffer>(actions.offerPartner, always, [this] { return makeOffer(); });
    offer<api::PartnerAccept>(actions.acceptPartner, always, [this] { return accept(); });
    offer<api::PartnerShare>(actions.shareGroup, isChosen, [this, &page] { return share(*page.chosenPartner()); });
    offer<api::PartnerUnshare>(
        actions.unshareGroup, [=, &page] { return isChosen() && !page.chosenPartner()->shared.isEmpty(); },
        [this, &page] { return unshare(*page.chosenPartner()); });
    offer<api::PartnerRenew>(actions.renewSpk, isChosen, [this, &page] {
        const QString& domain = page.chosenPartner()->domain;
        ChangeDialog* dialog = changeDialog(
            {tr("Renew the SPK with %1").arg(domain),
             tr("It protects all that the two sites say to each other. Radios notice nothing."), tr("Renew")});
        dialog->proposeFixed(api::PartnerRenew{domain});
        return dialog;
    });
    offer<api::PartnerChange>(actions.changePartner, isChosen, [this, &page] {
        const QString domain = page.chosenPartner()->domain;
        ChangeDialog* dialog =
            changeDialog({tr("Dialect of %1").arg(domain), tr("Another Muster site reads all three."), tr("Save")});
        dialog->propose<api::PartnerChange>(
            {[domain, dialect = addDialectField(dialog, page.chosenPartner()->dialect)] {
                return api::PartnerChange{domain, dialect()};
            }});
        return dialog;
    });
    offer<api::PartnerRemove>(actions.removePartner, isChosen, [this, &page] {
        const QString& domain = page.chosenPartner()->domain;
        ChangeDialog* dialog = changeDialog({tr("Remove %1").arg(domain),
                                             tr("It gets nothing more, and every key that it was sent is replaced."),
                                             tr("Remove partner"), Button::Kind::Destructive});
        dialog->proposeFixed(api::PartnerRemove{domain});
        return dialog;
    });
}

Dialog* PartnerCommands::makeOffer() const
{
    auto* dialog =
        new FilesDialog(session(),
                        {tr("Make an offer"),
                         tr("Give the file to the other site's administrator, who accepts it and gives you a "
                            "reply to accept here. It holds no secret."),
                         tr("Save offer")},
                        view());
    dialog->proposeWithFiles<api::PartnerOffer>(tr("Folder for the offer"),
                                                {[] { return api::PartnerOffer{}; }, tr("Choose a folder.")});
    return dialog;
}

Dialog* PartnerCommands::accept() const
{
    auto* dialog = new FilesDialog(session(),
                                   {tr("Accept an offer or a reply"),
                                    tr("Read the fingerprint to the other administrator, by telephone. If theirs "
                                       "differs, somebody has changed a file on its way."),
                                    tr("Accept")},
                                   view());
    auto* file = new FileField(session().worker(), tr("Choose the offer or reply"),
                               tr("Offers and replies (*.offer *.reply);;All files (*)"));
    addField(dialog->form(), tr("The other site's file"), file);
    file->setFocus();
    const auto request = [file] {
        const std::optional<api::PrivateFile> read = file->file();
        return read ? std::optional(api::PartnerAccept{{*read}}) : std::nullopt;
    };
    dialog->proposeWithFiles<api::PartnerAccept>(
        tr("Folder for the reply, if it is an offer"),
        {request, tr("Choose the file, and for an offer a folder."), [dialog](const api::PartnerReport* preview) {
             if (preview != nullptr) {
                 dialog->setGivesFiles(preview->needsReply);
             }
         }});
    connect(file, &FileField::changed, dialog, [dialog, file] {
        dialog->proposeFolder(file->path().isEmpty() ? QString() : QFileInfo(file->path()).absolutePath());
        dialog->revise();
    });
    return dialog;
}

Dialog* PartnerCommands::share(const api::PartnerView& partner) const
{
    ChangeDialog* dialog = changeDialog({tr("Share a group with %1").arg(partner.domain),
                                         tr("Its dispatchers can then put the group in a regroup without asking. They "
                                            "see its name and size, and not its members."),
                                         tr("Share")});
    const auto isUnshared = [&partner](const api::GroupSummary& group) {
        return std::ranges::count(partner.shared, group.id, &api::GroupRef::id) == 0;
    };
    proposeForOneGroup<api::PartnerShare>(dialog, session().theme(), Picker::groupsOf(session(), isUnshared),
                                          partner.domain);
    return dialog;
}

Dialog* PartnerCommands::unshare(const api::PartnerView& partner) const
{
    ChangeDialog* dialog = changeDialog({tr("Stop sharing with %1").arg(partner.domain),
                                         tr("If the group is in one of its regroups, it leaves that at once."),
                                         tr("Stop sharing"), Button::Kind::Destructive});
    const auto isShared = [&partner](const api::GroupSummary& group) {
        return std::ranges::count(partner.shared, group.id, &api::GroupRef::id) > 0;
    };
    proposeForOneGroup<api::PartnerUnshare>(dialog, session().theme(), Picker::groupsOf(session(), isShared),
                                            partner.domain);
    return dialog;
}

} // namespace muster::ui
