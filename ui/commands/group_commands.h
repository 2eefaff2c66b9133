#pragma once

#include "ui/commands/commands.h"

namespace muster::ui {

class GroupCommands : public Commands {
    Q_OBJECT

public:
    GroupCommands(Session& session, const Actions& actions, QWidget* view);

private:
    Dialog* addMembers() const;
    Dialog* removeMembers() const;
    Dialog* rotate() const;
    Dialog* revoke() const;
    Dialog* deleteGroup() const;

    template <typename Request>
    Dialog* pickMembers(const Dialog::Words& words, bool amongMembers) const;
};

} // namespace muster::ui
