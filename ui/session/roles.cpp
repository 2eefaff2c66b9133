#include "ui/session/roles.h"

#include <QAction>

namespace muster::ui {

QString Roles::title(Role role)
{
    switch (role) {
    case Role::Viewer: return tr("Viewer");
    case Role::Dispatcher: return tr("Dispatcher");
    case Role::KeyOfficer: return tr("Key officer");
    case Role::Administrator: return tr("Administrator");
    }
    return {};
}

QString Roles::rights(Role role)
{
    switch (role) {
    case Role::Viewer: return tr("Sees the board, members, keys and audit log, and changes nothing.");
    case Role::Dispatcher: return tr("Also regroups, radio checks, emergencies and lost radios.");
    case Role::KeyOfficer: return tr("Also rotation, revocation, groups, members and enrolment.");
    case Role::Administrator: return tr("Also operators, settings and backups.");
    }
    return {};
}

void Roles::require(QAction* action, Role least)
{
    action->setProperty("leastRole", static_cast<int>(least));
}

Role Roles::leastFor(const QAction* action)
{
    const QVariant least = action->property("leastRole");
    return least.isValid() ? static_cast<Role>(least.toInt()) : Role::Viewer;
}

} // namespace muster::ui
