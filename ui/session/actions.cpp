#include "ui/session/actions.h"

#include <QActionGroup>
#include <QMenu>

namespace muster::ui {

Actions::Actions(QMenuBar* bar) : QObject(bar)
{
    regroupMenu->insertAction(reseed, radioCheck);
    regroupMenu->addSeparator();
    emergencyMenu->addSeparator();
    emergencyMenu->addAction(lostRadio);
    auto* themes = new QActionGroup(this);
    for (QAction* theme : {systemTheme, darkTheme, lightTheme}) {
        themes->addAction(theme)->setCheckable(true);
    }
    largerText->setShortcuts({tr("Ctrl++"), tr("Ctrl+=")});
    showRadios->setCheckable(true);
    showHints->setCheckable(true);
    disableSiteActions();
}

void Actions::disableSiteActions()
{
    const QList needNoSite{quit, about, systemTheme, darkTheme, lightTheme, largerText, smallerText, usualText};
    for (QAction* action : findChildren<QAction*>()) {
        action->setEnabled(needNoSite.contains(action));
    }
    trainingMenu->menuAction()->setVisible(false);
}

QMenu* Actions::addMenu(const QString& title)
{
    return static_cast<QMenuBar*>(parent())->addMenu(title);
}

QMenu* Actions::lastMenu() const
{
    return QMenu::menuInAction(static_cast<QMenuBar*>(parent())->actions().constLast());
}

QAction* Actions::add(const char* name, const QString& text, const Extras& extras)
{
    auto* action = new QAction(text, this);
    action->setObjectName(name);
    action->setIconText(extras.button.isEmpty() ? QString(text).remove(u'&') : extras.button);
    action->setToolTip(extras.tip);
    action->setShortcut(extras.keys);
    lastMenu()->addAction(action);
    return action;
}

QAction* Actions::addAfterGap(const char* name, const QString& text, const Extras& extras)
{
    lastMenu()->addSeparator();
    return add(name, text, extras);
}

} // namespace muster::ui
