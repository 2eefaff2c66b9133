#include "ui/session/actions.h"

#include <QActionGroup>
#include <QMenu>

namespace muster::ui {

Actions::Actions(QMenuBar* bar) : QObject(bar)
{
    addSiteMenu(bar->addMenu(tr("&Site")));
    addGroupMenu(bar->addMenu(tr("&Group")));
    addRegroupMenu(bar->addMenu(tr("&Regroup")));
    addMemberMenu(bar->addMenu(tr("&Member")));
    addEmergencyMenu(bar->addMenu(tr("&Emergency")));
    addNetworkMenu(bar->addMenu(tr("&Network")));
    addReportsMenu(bar->addMenu(tr("Re&ports")));
    QMenu* view = bar->addMenu(tr("&View"));
    addViewMenu(view);
    addAppearance(view);
    addTrainingMenu(bar->addMenu(tr("&Training")));
    about = add(bar->addMenu(tr("&Help")), "about", tr("&About Muster"));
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
    pasteRoster = add(menu, "pasteRoster", tr("P&aste roster…"), {}, tr("Import cells copied from a spreadsheet"));
    exportRoster = add(menu, "exportRoster", tr("E&xport roster…"), {}, tr("Save members and their groups as CSV"));
    verifyAudit = add(menu, "verifyAudit", tr("&Verify audit chain"), tr("Verify again"));
    emergencyPolicy = add(menu, "emergencyPolicy", tr("&Emergency policy…"));
    backUp = add(menu, "backUp", tr("&Back up…"), {}, tr("Save the whole site in one encrypted file"));
    releaseSite = add(menu, "releaseSite", tr("Release restore&d site…"), tr("Release…"),
                      tr("Replace every key, and serve the radios again"));
    menu->addSeparator();
    settings = add(menu, "settings", tr("&Settings…"), {}, tr("The site's address and its TLS certificate"));
    settings->setShortcut(tr("Ctrl+,"));
    integration = add(menu, "integration", tr("The a&gency's systems…"), {},
                      tr("Its identity provider, KMS, SIP core and MC service server"));
    changePassphrase = add(menu, "changePassphrase", tr("Change &passphrase…"));
    menu->addSeparator();
    operators = add(menu, "operators", tr("&Operators…"), {}, tr("Who may sign in to this site, and in which role"));
    changePassword = add(menu, "changePassword", tr("Change &my password…"));
    lock = add(menu, "lock", tr("&Lock"), {}, tr("Lock this console, while the site goes on serving"));
    lock->setShortcut(tr("Ctrl+Shift+L"));
    lockWhenIdle = add(menu, "lockWhenIdle", tr("Lock &when idle…"));
    menu->addSeparator();
    closeSite = add(menu, "closeSite", tr("&Close site"));
    quit = add(menu, "quit", tr("&Quit"));
    quit->setShortcut(tr("Ctrl+Q"));
}

void Actions::addGroupMenu(QMenu* menu)
{
    newGroup = add(menu, "newGroup", tr("&New group…"));
    groupOfEveryone = add(menu, "groupOfEveryone", tr("Group of &everyone…"), {},
                          tr("Put every member in one preconfigured group, so that anybody can be regrouped"));
    changeGroup = add(menu, "changeGroup", tr("&Change group…"), tr("Change…"));
    menu->addSeparator();
    addToGroup = add(menu, "addToGroup", tr("&Add members…"), tr("Add…"), tr("Add members to this group"));
    removeFromGroup = add(menu, "removeFromGroup", tr("Re&move members…"), tr("Remove…"),
                          tr("Remove members, and give the rest a new key"));
    receiveOnly = add(menu, "receiveOnly", tr("Receive-&only members and priorities…"));
    menu->addSeparator();
    radioCheck = add(menu, "radioCheck", tr("Radio chec&k…"), tr("Radio check"),
                     tr("Have every connected radio prove that it can decrypt"));
    radioCheck->setShortcut(tr("Ctrl+T"));
    resendKey = add(menu, "resendKey", tr("&Send key again"), tr("Send again"),
                    tr("Send the key again to the selected members or, with none selected, to all who lack it"));
    rotate = add(menu, "rotate", tr("&Rotate key…"), tr("Rotate"), tr("Give every member a new key, now or at a time"));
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
    menu->addSeparator();
    menu->addAction(radioCheck);
    reseed = add(menu, "reseed", tr("New &seed…"), tr("New seed"), tr("Give every member of this regroup a new key"));
    menu->addSeparator();
    endRegroup =
        add(menu, "endRegroup", tr("&End regroup…"), tr("End regroup"), tr("Return everybody to their own groups"));
    menu->addSeparator();
    savePlan = add(menu, "savePlan", tr("Save as &plan…"), {}, tr("Keep this regroup, to start it again in one step"));
    deletePlan = add(menu, "deletePlan", tr("&Delete a plan…"));
    menu->addSeparator();
    regroupMenu = menu;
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
    userPassword = add(menu, "userPassword", tr("Set &password…"), tr("Password…"),
                       tr("Set the password with which this member signs in on a handset"));
    exportTransportKeys = add(menu, "exportTransportKeys", tr("Export &transport keys…"), {},
                              tr("Write the TrK and InK of this member's handsets to a file"));
    loadTransportKeys = add(menu, "loadTransportKeys", tr("Load transport &keys…"));
    removeTransportKeys = add(menu, "removeTransportKeys", tr("Remo&ve transport keys…"));
    menu->addSeparator();
    sendAgain = add(menu, "sendAgain", tr("&Send keys again…"), tr("Send again…"),
                    tr("Send all of this member's keys to its radios again"));
    showHistory = add(menu, "showHistory", tr("Show in a&udit log"));
    showExposure = add(menu, "showExposure", tr("Show e&xposure…"), tr("Exposure…"),
                       tr("List every key in use that this member was sent or could derive"));
    lostRadio =
        add(menu, "lostRadio", tr("&Lost radio…"), {}, tr("Lock a member out, and replace every key that it had"));
    lostRadio->setShortcut(tr("Ctrl+L"));
    reinstate = add(menu, "reinstate", tr("Re&instate…"), {}, tr("End the lock-out, and enrol a new radio"));
    menu->addSeparator();
    deleteUser = add(menu, "deleteUser", tr("&Delete member…"));
}

void Actions::addEmergencyMenu(QMenu* menu)
{
    declareEmergency = add(menu, "declareEmergency", tr("&Declare emergency…"), tr("Emergency"),
                           tr("Declare an emergency, which keeps the key in use"));
    declareEmergency->setShortcut(tr("Ctrl+E"));
    endEmergency = add(menu, "endEmergency", tr("&End emergency…"), tr("End emergency"));
    menu->addSeparator();
    showEmergency = add(menu, "showEmergency", tr("&Show next emergency or alert"));
    showEmergency->setShortcut(tr("F8"));
    cancelAlert = add(menu, "cancelAlert", tr("&Cancel alert…"));
    menu->addSeparator();
    menu->addAction(lostRadio);
}

void Actions::addNetworkMenu(QMenu* menu)
{
    offerPartner = add(menu, "offerPartner", tr("Make an &offer to a partner…"), tr("Make an offer…"));
    acceptPartner = add(menu, "acceptPartner", tr("&Accept an offer or a reply…"), tr("Accept…"));
    shareGroup = add(menu, "shareGroup", tr("&Share a group…"));
    unshareGroup = add(menu, "unshareGroup", tr("Stop sharing a &group…"), tr("Stop sharing…"));
    renewSpk = add(menu, "renewSpk", tr("&Renew SPK…"));
    changePartner = add(menu, "changePartner", tr("Partner's dialec&t…"));
    removePartner = add(menu, "removePartner", tr("Remove &partner…"), tr("Remove…"));
    menu->addSeparator();
    replaceSignallingKey = add(menu, "replaceSignallingKey", tr("Replace signalling &key…"), tr("Replace…"));
    revokeMusik = add(menu, "revokeMusik", tr("Re&voke MuSiK…"), tr("Revoke…"));
    checkMusik = add(menu, "checkMusik", tr("Radio &check under MuSiK…"), tr("Radio check…"));
    scheduleSignalling = add(menu, "scheduleSignalling", tr("Sc&hedule of signalling keys…"), tr("Schedule…"));
    addBearer = add(menu, "addBearer", tr("Add &bearer…"));
    changeBearer = add(menu, "changeBearer", tr("Cha&nge bearer…"));
    removeBearer = add(menu, "removeBearer", tr("Re&move bearer…"));
    menu->addSeparator();
    loadRecords = add(menu, "loadRecords", tr("&Load InterKMRecs…"), tr("Load records…"));
    releaseRecord = add(menu, "releaseRecord", tr("R&elease InterKMRec…"), tr("Release…"));
    deleteRecord = add(menu, "deleteRecord", tr("&Delete InterKMRec…"), tr("Delete…"));
    setIwf = add(menu, "setIwf", tr("Set up &interworking function…"), tr("Set up function…"));
    removeIwf = add(menu, "removeIwf", tr("Remove interworking &function…"), tr("Remove function…"));
}

void Actions::addReportsMenu(QMenu* menu)
{
    reportGroup = add(menu, "reportGroup", tr("Key state of this &group…"), tr("Report…"),
                      tr("Save each member's key state as PDF, CSV or JSON"));
    reportSite = add(menu, "reportSite", tr("Key state of the whole &site…"));
    reportLockOut = add(menu, "reportLockOut", tr("&Lock-out record…"), {},
                        tr("Save what was exposed, what replaced it and who is still to confirm"));
    reportAudit = add(menu, "reportAudit", tr("&Audit log…"), tr("Report…"),
                      tr("Save the rows that pass these filters as PDF, CSV or JSON"));
}

void Actions::addViewMenu(QMenu* menu)
{
    showBoard = add(menu, "showBoard", tr("&Board"));
    showBoard->setShortcut(tr("Ctrl+1"));
    showMembers = add(menu, "showMembers", tr("&Members"));
    showMembers->setShortcut(tr("Ctrl+2"));
    showAudit = add(menu, "showAudit", tr("&Audit"));
    showAudit->setShortcut(tr("Ctrl+3"));
    showGrid = add(menu, "showGrid", tr("&Grid"));
    showGrid->setShortcut(tr("Ctrl+4"));
    showPartners = add(menu, "showPartners", tr("Partner&s"));
    showPartners->setShortcut(tr("Ctrl+5"));
    showSignalling = add(menu, "showSignalling", tr("S&ignalling"));
    showSignalling->setShortcut(tr("Ctrl+6"));
    showInterworking = add(menu, "showInterworking", tr("Inter&working"));
    showInterworking->setShortcut(tr("Ctrl+7"));
    back = add(menu, "back", tr("Bac&k"), {}, tr("Return to the page before (Alt+Left)"));
    back->setShortcut(tr("Alt+Left"));
    menu->addSeparator();
    openMember = add(menu, "openMember", tr("Selected member's &page"), tr("Open page"));
    openKey = add(menu, "openKey", tr("&Current key's page"));
    showOnBoard = add(menu, "showOnBoard", tr("Show &on the board"));
    showConcerns = add(menu, "showConcerns", tr("All that &needs attention…"));
    showConcerns->setShortcut(tr("F7"));
    menu->addSeparator();
    findGroup = add(menu, "findGroup", tr("Find an&ything"));
    findGroup->setShortcut(tr("Ctrl+K"));
    filter = add(menu, "filter", tr("&Filter the table"));
    filter->setShortcut(QKeySequence::Find);
    clearFilters = add(menu, "clearFilters", tr("Cl&ear filters"));
}

void Actions::addAppearance(QMenu* menu)
{
    menu->addSeparator();
    systemTheme = add(menu, "systemTheme", tr("T&heme of the system"));
    darkTheme = add(menu, "darkTheme", tr("&Dark theme"));
    lightTheme = add(menu, "lightTheme", tr("&Light theme"));
    auto* themes = new QActionGroup(this);
    for (QAction* theme : {systemTheme, darkTheme, lightTheme}) {
        themes->addAction(theme)->setCheckable(true);
    }
    menu->addSeparator();
    largerText = add(menu, "largerText", tr("La&rger text"));
    largerText->setShortcuts({tr("Ctrl++"), tr("Ctrl+=")});
    smallerText = add(menu, "smallerText", tr("Smaller &text"));
    smallerText->setShortcut(tr("Ctrl+-"));
    usualText = add(menu, "usualText", tr("&Usual text size"));
    usualText->setShortcut(tr("Ctrl+0"));
}

void Actions::addTrainingMenu(QMenu* menu)
{
    trainingMenu = menu;
    showRadios = add(menu, "showRadios", tr("Training &radios"), {}, tr("Show or hide the panel of software radios"));
    showRadios->setShortcut(tr("F9"));
    showRadios->setCheckable(true);
    showHints = add(menu, "showHints", tr("&Hints"), tr("Hide hints"));
    showHints->setCheckable(true);
    menu->addSeparator();
    switchOn = add(menu, "switchOn", tr("Switch radio &on"), tr("Switch on"));
    switchOff = add(menu, "switchOff", tr("Switch radio o&ff"), tr("Switch off"));
    raiseAlert = add(menu, "raiseAlert", tr("Raise an &alert from the radio"), tr("Raise an alert"),
                     tr("Press the radio's emergency button"));
    menu->addSeparator();
    behaveWell = add(menu, "behaveWell", tr("Radio &works properly"), tr("Work properly"),
                     tr("It stores each key and says so, and shows as Confirmed"));
    refuseKeys = add(menu, "refuseKeys", tr("Radio refuses &keys"), tr("Refuse keys"), tr("It shows as Rejected"));
    neverAnswer = add(menu, "neverAnswer", tr("Radio &never answers"), tr("Never answer"), tr("It stays at Sent"));
    actAsOtherMaker = add(menu, "actAsOtherMaker", tr("Radio is another &maker's"), tr("Other maker"),
                          tr("It shows as Acknowledged, and cannot join a regroup that has a seed"));
    menu->addSeparator();
    resetTraining = add(menu, "resetTraining", tr("Re&set training site…"), {},
                        tr("Undo everything that was done on the training site"));
}

} // namespace muster::ui
