#pragma once

#include "ui/dialogs/change_dialog.h"
#include "ui/start/create_site_dialog.h"

namespace muster::ui {

/// The steps after a site is created: roster, the group of everyone, and enrolment files. Each is one whole change, so
/// the flow may be left at any of them; `NextStepStrip` then says what remains.
class SetupFlow : public QObject {
    Q_OBJECT

public:
    /// It starts once the session has its board, and goes with the view.
    SetupFlow(Session& session, QWidget* view);

private:
    void askForRoster();
    void proposeEveryone();
    void offerEnrolment();
    /// `next` follows once the step is done or skipped. The last has none.
    void present(ChangeDialog* dialog, SetupStep step, void (SetupFlow::*next)());

    Session& m_session;
    QWidget* m_view;
    QList<SetupStep> m_skipped;
};

} // namespace muster::ui
