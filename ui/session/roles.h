#pragma once

#include "model/states.h"

#include <QCoreApplication>

class QAction;

namespace muster::ui {

/// What the window says of roles, and what it offers to each.
class Roles {
    Q_DECLARE_TR_FUNCTIONS(muster::ui::Roles)

public:
    static QString title(Role role);
    /// What it may do, in a sentence.
    static QString rights(Role role);
    /// Whether the site would take the request behind one of `Actions` from that role.
    static bool mayUse(Role role, const QAction* action);
};

} // namespace muster::ui
