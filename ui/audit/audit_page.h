#pragma once

#include "api/requests/report_requests.h"
#include "ui/audit/audit_model.h"
#include "ui/session/actions.h"
#include "ui/session/page.h"
#include "ui/session/session.h"
#include "ui/widgets/button.h"
#include "ui/widgets/notice.h"

#include <QLineEdit>
#include <QWidget>

class QBoxLayout;
class QLineEdit;

namespace muster::ui {

/// The fields that say which audit rows to ask the site for. They take effect on Enter, or on leaving one.
class AuditFilters : public QWidget {
    Q_OBJECT

public:
    AuditFilters(const Session& session, QAction* clear);

    /// Throws `InvalidValue` for a time that cannot be read.
    api::AuditList request(int limit) const;
    bool isNarrowed() const;
    void chooseUser(const UserId& id);

signals:
    void changed();

protected:
    void showEvent(QShowEvent* event) override;

private:
    QLineEdit* addFilter(QBoxLayout* to, const QString& name, const QString& caption, const QString& placeholder);
    void clearFields();
    void apply();

    const Session& m_session;
    QList<QLineEdit*> m_fields;
    QLineEdit* m_from = nullptr;
    QLineEdit* m_until = nullptr;
    QLineEdit* m_operator = nullptr;
    QLineEdit* m_group = nullptr;
    QLineEdit* m_user = nullptr;
    QAction* m_clear;
    /// The text of each field when the filters were last applied.
    QHash<const QLineEdit*, QString> m_applied;
    Instant m_appliedAt;
};

/// Who did what and when, newest first, and whether the record is whole.
class AuditPage : public Page {
    Q_OBJECT

public:
    AuditPage(Session& session, const Actions& actions);

    void focusFilter() override;
    /// Has the site check the whole chain.
    void verify();
    /// Shows all that concerns this user, and nothing else.
    void showUser(const UserId& id) { m_filters->chooseUser(id); }
    bool isNarrowed() const { return m_filters->isNarrowed() || !m_filter->text().trimmed().isEmpty(); }
    /// What the filters and the words to find select. Throws `InvalidValue` for a time that cannot be read.
    api::AuditSelection selection() const;

protected:
    void showEvent(QShowEvent* event) override;

private:
    static constexpr int rowsAtOnce = 500;

    void askRows();
    void showRows(const QList<api::AuditRow>& rows);
    void refuse(const Error& error);
    void askVerdict();

    Session& m_session;
    Refresher m_rows;
    Refresher m_verification;
    int m_limit = rowsAtOnce;
    Label* m_subtitle;
    Notice* m_verdict;
    AuditFilters* m_filters;
    Notice* m_refusal;
    QLineEdit* m_filter;
    Button* m_older;
    AuditModel* m_model;
};

} // namespace muster::ui
