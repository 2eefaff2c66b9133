#pragma once

#include "ui/session/session.h"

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
    /// All of a day, a minute or a second.
    struct Span {
        Instant first;
        Instant last;
    };

    QLineEdit* addFilter(QBoxLayout* to, const QString& name, const QString& caption, const QString& placeholder);
    Span spanOf(const QString& text) const;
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
    /// What each field said when they last took effect.
    QHash<const QLineEdit*, QString> m_applied;
    Instant m_appliedAt;
};

} // namespace muster::ui
