#pragma once

#include "ui/dialogs/change_dialog.h"
#include "ui/members/exposure_views.h"
#include "ui/session/session.h"
#include "ui/tables/member_model.h"
#include "ui/tables/table.h"
#include "ui/widgets/indicators.h"
#include "ui/widgets/label.h"

namespace muster::ui {

/// Follows a lock-out's new keys on their way, and names the members whom the lost radio can still hear.
class ProgressView : public QWidget {
    Q_OBJECT

public:
    ProgressView(Session& session, const api::LockOutReport& lockOut);

private:
    void ask();
    void showProgress(const api::Progress& progress);

    api::DeliveryProgress m_request{.withStragglers = true};
    Refresher m_refresher;
    Label* m_headline;
    TallyBar* m_bar;
    Label* m_note;
    MemberModel* m_model;
    Table* m_table;
};

/// Shows what a member's radio gives away, locks the member out, and then follows the new keys to everybody else.
class LostRadioDialog : public ChangeDialog {
    Q_OBJECT

public:
    /// `user` is the MC ID to start with, or empty.
    LostRadioDialog(Session& session, const QString& user, QWidget* parent);

private:
    void follow(const api::LockOutReport& made);

    ExposureTable* m_exposure;
};

} // namespace muster::ui
