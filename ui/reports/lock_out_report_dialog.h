#pragma once

#include "ui/reports/report_dialog.h"

namespace muster::ui {

/// Offers every lock-out on record, also those of members who have been reinstated or deleted.
class LockOutReportDialog : public ReportDialog {
    Q_OBJECT

public:
    /// It starts with the last lock-out of the member who has this MC ID, or else with the newest of all.
    LockOutReportDialog(Session& session, const QString& user, QWidget* parent);

private:
    void offer(const QList<api::LockOutSummary>& lockOuts, const QString& user);

    QComboBox* m_choice;
};

} // namespace muster::ui
