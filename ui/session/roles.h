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
    /// What the role may do, in a sentence.
    static QString rights(Role role);

    /// `Commands` calls this when it binds an action to its request. Any role may use an action that is bound to none.
    static void require(QAction* action, Role least);
    static Role leastFor(const QAction* action);
    static bool mayUse(Role role, const QAction* action) { return role >= leastFor(action); }
};

} // namespace muster::ui
