#include "ui/backups/release_dialog.h"

#include "api/requests/backup_requests.h"
#include "ui/theme/wording.h"
#include "ui/widgets/form.h"

#include <QRadioButton>

namespace muster::ui {

ReleaseDialog::ReleaseDialog(Session& session, Instant backupTaken, QWidget* parent)
    : ChangeDialog(session,
                   {tr("Release the restored site"),
                    tr("It knows nothing of what happened after %1 UTC. A radio that was lost since then, or a member "
                       "who was removed, would get the new keys.")
                        .arg(Wording::dateAndTime(backupTaken)),
                    tr("Release and replace every key"), Button::Kind::Destructive, tr("Not yet")},
                   parent)
{
    QRadioButton* keep = radioButton("keepRadios", tr("I have entered every later lock-out and removal again"));
    QRadioButton* anew = radioButton("enrolAnew", tr("Enrol everyone anew"));
    addOption(form(), keep,
              tr("The other radios come back by themselves. One enrolled after the backup needs a new file."));
    addOption(form(), anew, tr("No radio is served until it has been given a new enrolment file."));
    report()->leaveOutKeys();
    stopFollowingSite();
    for (const QRadioButton* choice : {keep, anew}) {
        connect(choice, &QRadioButton::toggled, this, &ReleaseDialog::revise);
    }
    const auto request = [keep, anew]() -> std::optional<api::SiteRelease> {
        if (!keep->isChecked() && !anew->isChecked()) {
            return std::nullopt;
        }
        return api::SiteRelease{keep->isChecked() ? api::AfterRestore::KeepRadios : api::AfterRestore::EnrolAnew};
    };
    propose<api::SiteRelease>({request, tr("Choose what becomes of the radios.")});
}

} // namespace muster::ui
