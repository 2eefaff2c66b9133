#include "ui/members/enrol_dialog.h"

namespace muster::ui {

EnrolDialog::EnrolDialog(Session& session, const api::UserEnrol& request, QWidget* parent)
    : FilesDialog(session,
                  {tr("Enrol radios"),
                   tr("Each radio gets a file with its own credentials. The files are given out only once: keep them "
                      "as you would keep keys."),
                   tr("Enrol")},
                  parent)
{
    proposeWithFiles<api::UserEnrol>(
        tr("Folder for the enrolment files"),
        {[request] { return request; }, tr("Choose a folder. It is made if it does not exist.")});
}

} // namespace muster::ui
