#pragma once

#include "ui/dialogs/commands.h"

namespace muster::ui {

class Picker;

class GroupCommands : public Commands {
    Q_OBJECT

public:
    GroupCommands(Session& session, const Actions& actions, QWidget* view);

    /// Sends its key again to these members or, if there are none, to every member who lacks it.
    void resend(const GroupId& in, const QStringList& members = {});

private:
    void connectLinks(const Actions& actions);
    Dialog* addMembers() const;
    Dialog* removeMembers() const;
    Dialog* radioCheck() const;
    Dialog* revoke() const;
    Dialog* deleteGroup() const;

    Picker* addPicker(ChangeDialog* dialog, bool amongMembers) const;
};

} // namespace muster::ui
