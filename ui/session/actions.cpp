#include "ui/session/actions.h"

#include <QMenu>

namespace muster::ui {

Actions::Actions(QMenuBar* bar) : QObject(bar)
{
    addSiteMenu(bar->addMenu(tr("&Site")));
    addGroupMenu(bar->addMenu(tr("&Group")));
    addRegroupMenu(bar->addMenu(tr("&Regroup")));
    addMemberMenu(bar->addMenu(tr("&Member")));
    addViewMenu(bar->addMenu(tr("&View")));
    about = add(bar->addMenu(tr("&Help")), "about", tr("&About Muster"));
    disableSiteActions();
}

void Actions::disableSiteActions()
{
    for (QAction* action : findChildren<QAction*>()) {
        action->setEnabled(action == quit || action == about);
    }
}

QAction* Actions::add(QMenu* menu, const char* name, const QString& text, const QString& button, const QString& toolTip)
{
    auto* action = new QAction(text, this);
    action->setObjectName(name);
    action->setIconText(button.isEmpty() ? QString(text).remove(u'&') : button);
    action->setToolTip(toolTip);
    menu->addAction(action);
    return action;
}

void Actions::addSiteMenu(QMenu* menu)
{
    importRoster =
        add(menu, "importRoster", tr("&Import roster…"), {}, tr("Read members and their groups from a file"));
    importRoster->setShortcut(tr("Ctrl+I"));
    verifyAudit = add(menu, "verifyAudit", tr("&Verify audit chain"), tr("Verify again"));
    menu->addSeparator();
    closeSite = add(menu, "closeSite", tr("&Close site"));
    quit = add(menu, "quit", tr("&Quit"));
    quit->setShortcut(tr("Ctrl+Q"));
}

void Actions::addGroupMenu(QMenu* menu)
{
    newGroup = add(menu, "newGroup", tr("&New group…"));
    changeGroup = add(menu, "changeGroup", tr("&Change group…"), tr("Change…"));
    menu->addSeparator();
    addToGroup = add(menu, "addToGroup", tr("&Add members…"), tr("Add…"), tr("Add members to this group"));
    removeFromGroup = add(menu, "removeFromGroup", tr("Re&move members…"), tr("Remove…"),
                          tr("Remove members, and give the rest a new key"));
    menu->addSeparator();
    rotate = add(menu, "rotate", tr("&Rotate key…"), tr("Rotate"), tr("Give every member a new key"));
    revoke = add(menu, "revoke", tr("Re&voke key…"), tr("Revoke"), tr("Tell every radio to drop this group's keys"));
    menu->addSeparator();
    deleteGroup = add(menu, "deleteGroup", tr("&Delete group…"), tr("Delete group"));
}

void Actions::addRegroupMenu(QMenu* menu)
{
    regroup = add(menu, "regroup", tr("&Regroup…"), {}, tr("Put groups or members together under a key of their own"));
    regroup->setShortcut(tr("Ctrl+R"));
    menu->addSeparator();
    addToRegroup = add(menu, "addToRegroup", tr("&Add groups or members…"), tr("Add…"),
                       tr("Bring more groups or members into this regroup"));
    removeFromRegroup = add(menu, "removeFromRegroup", tr("Re&move groups or members…"), tr("Remove…"),
                            tr("Take groups or members out of this regroup"));
    reseed = add(menu, "reseed", tr("New &seed…"), tr("New seed"), tr("Give every member of this regroup a new key"));
    menu->addSeparator();
    endRegroup =
        add(menu, "endRegroup", tr("&End regroup…"), tr("End regroup"), tr("Return everybody to their own groups"));
}

void Actions::addMemberMenu(QMenu* menu)
{
    newUser = add(menu, "newUser", tr("&New member…"));
    changeUser = add(menu, "changeUser", tr("&Change member…"), tr("Change…"));
    menu->addSeparator();
    joinGroup = add(menu, "joinGroup", tr("&Add to group…"));
    leaveGroup = add(menu, "leaveGroup", tr("&Remove from group…"));
    menu->addSeparator();
    enrol = add(menu, "enrol", tr("&Enrol a radio…"), {}, tr("Make an enrolment file for one more radio"));
    enrolAll = add(menu, "enrolAll", tr("Enrol all &without a radio…"));
    menu->addSeparator();
    deleteUser = add(menu, "deleteUser", tr("&Delete member…"));
}

void Actions::addViewMenu(QMenu* menu)
{
    showBoard = add(menu, "showBoard", tr("&Board"));
    showBoard->setShortcut(tr("Ctrl+1"));
    showMembers = add(menu, "showMembers", tr("&Members"));
    showMembers->setShortcut(tr("Ctrl+2"));
    showAudit = add(menu, "showAudit", tr("&Audit"));
    showAudit->setShortcut(tr("Ctrl+3"));
    menu->addSeparator();
    findGroup = add(menu, "findGroup", tr("Find a &group or key"));
    findGroup->setShortcut(tr("Ctrl+K"));
    filter = add(menu, "filter", tr("&Filter the table"));
    filter->setShortcut(QKeySequence::Find);
}

} // namespace muster::ui
