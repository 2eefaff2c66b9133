#include "ui/integration/kms_card.h"

#include "ui/theme/wording.h"

namespace muster::ui {

KmsCard::KmsCard(Session& session) : SystemCard(session, "kms", tr("KMS"))
{
    addButton("setKms", tr("Set…"), [this] { return set(); });
    Button* test = addButton("testKms", tr("Test"), [this] { return testDialog<api::KmsTest>(tr("Test of the KMS")); });
    Button* remove = addButton("removeKms", tr("Remove…"), [this] {
        return removalDialog<api::KmsRemove>(tr("Go back to the site's own KMS"), tr("Change over"));
    });
    follow<api::KmsShow>([=, this](const api::KmsView& kms) {
        test->setEnabled(kms.keysUntil.has_value());
        remove->setEnabled(kms.keysUntil.has_value());
        if (kms.keysUntil) {
            describe(tr("%1 at %2").arg(kms.uri, kms.url),
                     {tr("The site has identity keys until %1 UTC.").arg(Wording::dateAndTime(*kms.keysUntil))});
        } else {
            describe(tr("The site's own"), {tr("Radios get their identity keys from %1.").arg(kms.uri)});
        }
    });
}

Dialog* KmsCard::set()
{
    ChangeDialog* dialog =
        changeDialog({tr("Use an outside KMS"), tr("Nothing changes unless it gives the site its keys."),
                      tr("Change over"), Button::Kind::Destructive});
    const auto gms = addFileField(dialog, tr("The GMS's account file, or an enrolment file from another Muster site"));
    const auto server = addFileField(dialog, tr("The MC server's, if it has its own"), "serverFile");
    const auto cms = addFileField(dialog, tr("The CMS's, if it has its own"), "cmsFile");
    const auto request = [=]() -> std::optional<api::KmsSet> {
        const std::optional<api::PrivateFile> first = gms();
        if (!first) {
            return std::nullopt;
        }
        api::KmsSet set{{*first}};
        if (server() || cms()) {
            set.files.push_back(server().value_or(*first));
        }
        if (const std::optional<api::PrivateFile> third = cms()) {
            set.files.push_back(*third);
        }
        return set;
    };
    dialog->propose<api::KmsSet>({request, tr("Choose the GMS's file.")});
    return dialog;
}

} // namespace muster::ui
