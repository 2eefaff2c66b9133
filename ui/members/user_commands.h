#pragma once

#include "ui/dialogs/commands.h"

namespace muster::ui {

class UserCommands : public Commands {
    Q_OBJECT

public:
    UserCommands(Session& session, const Actions& actions, QWidget* view);

    /// Nothing for either kind.
    Dialog* dismissAlarms(std::optional<AlarmKind> kind) const;

signals:
    void historyWanted(const muster::UserId& id);

private:
    Dialog* sendAgain() const;
    Dialog* joinGroup() const;
    Dialog* leaveGroup() const;
    Dialog* setPassword() const;
    Dialog* exportTransportKeys() const;
    Dialog* loadTransportKeys() const;
    Dialog* removeTransportKeys() const;
    Dialog* reinstate() const;
    Dialog* deleteUsers() const;

    /// Null unless the subject has just one member.
    const api::UserSummary* only() const;
    /// The subject's members: "Engine 1", or "3 members".
    QString who() const;
    template <typename Request>
    Dialog* pickGroup(const Dialog::Words& words, bool amongTheirs) const;

    /// Every update of the board asks for `only` several times, and must not search all users for it.
    mutable qsizetype m_lastFound = 0;
};

} // namespace muster::ui
