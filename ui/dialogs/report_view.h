#pragma once

#include "api/views.h"
#include "ui/widgets/notice.h"

namespace muster::ui {

/// What a change would do, or why it cannot be made.
class ReportView : public QWidget {
    Q_OBJECT

public:
    explicit ReportView(const Theme& theme);

    void showReport(const api::Report& report);
    void showProblem(const Error& error);
    /// What is still needed before there is anything to say.
    void showHint(const QString& hint);

private:
    static QString lineOf(const api::KeyChange& key);

    QFrame* m_card;
    Label* m_summary;
    Label* m_keys;
    Notice* m_warnings;
};

} // namespace muster::ui
