#pragma once

#include "ui/dialogs/commands.h"

namespace muster::ui {

class Picker;

class RegroupCommands : public Commands {
    Q_OBJECT

public:
    RegroupCommands(Session& session, const Actions& actions, QWidget* view);

private:
    Dialog* create() const;
    Dialog* add() const;
    Dialog* remove() const;
    Dialog* reseed() const;
    Dialog* end() const;

    /// Gives the dialog a picker, which `fill` fills once the regroup's members are known.
    Picker* addPicker(ChangeDialog* dialog, const std::function<void(Picker&, const api::GroupStatus&)>& fill) const;
};

} // namespace muster::ui
