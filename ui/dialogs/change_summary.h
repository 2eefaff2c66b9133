#pragma once

#include "api/views.h"
#include "ui/widgets/notice.h"

namespace muster::ui {

/// What a change would do or did, or why it cannot be made.
class ReportView : public QWidget {
    Q_OBJECT

public:
    explicit ReportView(const Theme& theme);

    void showReport(const api::Report& report);
    /// For a dialog that lists the keys itself.
    void leaveOutKeys() { m_listsKeys = false; }
    void showProblem(const Error& error);
    /// What is still needed before there is anything to say.
    void showHint(const QString& hint);

private:
    static QString lineOf(const api::KeyChange& key);

    QFrame* m_card;
    Label* m_caption;
    Label* m_summary;
    Label* m_keys;
    Notice* m_warnings;
    bool m_listsKeys = true;
};

} // namespace muster::ui
