#pragma once

#include "ui/commands/commands.h"

namespace muster::ui {

class Picker;

class GroupCommands : public Commands {
    Q_OBJECT

public:
    GroupCommands(Session& session, const Actions& actions, QWidget* view);

private:
    Dialog* addMembers() const;
    Dialog* removeMembers() const;
    Dialog* radioCheck() const;
    Dialog* revoke() const;
    Dialog* deleteGroup() const;

    Picker* addPicker(ChangeDialog* dialog, bool amongMembers) const;
};

} // namespace muster::ui
