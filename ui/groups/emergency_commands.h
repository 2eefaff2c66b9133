#pragma once

#include "ui/dialogs/commands.h"

namespace muster::ui {

class EmergencyCommands : public Commands {
    Q_OBJECT

public:
    EmergencyCommands(Session& session, const Actions& actions, QWidget* view);

    /// Opens the dialog that cancels an alert on the given group, whichever group is selected.
    void askToCancel(const GroupId& in, const UserId& from) const;

private:
    Dialog* declare() const;
    Dialog* end() const;
    Dialog* cancelAlert(const GroupId& in, const UserId& from) const;
    Dialog* setPolicy() const;
    void showNext() const;

    bool anyGroup(const std::function<bool(const api::GroupSummary&)>& condition) const;
};

} // namespace muster::ui
