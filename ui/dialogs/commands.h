#pragma once

#include "ui/dialogs/change_dialog.h"
#include "ui/session/actions.h"
#include "ui/session/page.h"
#include "ui/session/roles.h"

namespace muster::ui {

/// Carries out one menu's actions: it enables those that suit the subject, and opens their dialogs. A dialog keeps the
/// subject that it was opened for.
class Commands : public QObject {
    Q_OBJECT

public:
    void setSubject(const Subject& subject);

protected:
    Commands(Session& session, QWidget* view) : QObject(view), m_session(session), m_view(view) {}

    /// Binds an action to the dialog that sends `Request`. The action is enabled while `suits` holds, for the roles
    /// that the request's route admits.
    template <typename Request>
    void offer(QAction* action, const std::function<bool()>& suits, const std::function<Dialog*()>& make)
    {
        Roles::require(action, Request::route.role);
        offer(action, suits, make);
    }
    /// The same for an action that sends `Request` without a dialog.
    template <typename Request>
    void enableWhile(QAction* action, const std::function<bool()>& suits)
    {
        Roles::require(action, Request::route.role);
        enableWhile(action, suits);
    }
    /// These two are for actions that every role may use.
    void offer(QAction* action, const std::function<bool()>& suits, const std::function<Dialog*()>& make);
    void enableWhile(QAction* action, const std::function<bool()>& suits) { m_offers.append({action, suits}); }
    ChangeDialog* changeDialog(const Dialog::Words& words) const { return new ChangeDialog(m_session, words, m_view); }

    /// For a request that was sent with no dialog.
    void showRefusal(const QString& title, const Error& error) const;

    Session& session() const { return m_session; }
    QWidget* view() const { return m_view; }
    /// The subject's group or regroup, or null.
    const api::GroupSummary* group() const { return m_session.group(m_subject.group); }
    const QStringList& groups() const { return m_subject.groups; }
    const QStringList& users() const { return m_subject.users; }

private:
    Session& m_session;
    QWidget* m_view;
    Subject m_subject;
    QList<std::pair<QAction*, std::function<bool()>>> m_offers;
};

} // namespace muster::ui
