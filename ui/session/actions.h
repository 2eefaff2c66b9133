#pragma once

#include <QAction>
#include <QMenuBar>

namespace muster::ui {

/// Everything that can be done. The members below are the menu bar, in its order: each action goes into the menu that
/// is declared above it. Whatever carries an action out connects to it and enables it.
class Actions : public QObject {
    Q_OBJECT

public:
    explicit Actions(QMenuBar* bar);

    /// Leaves enabled only what needs no site.
    void disableSiteActions();

    QMenu* siteMenu = addMenu(tr("&Site"));
    QAction* importRoster = add("importRoster", tr("&Import roster…"),
                                {.tip = tr("Read members and their groups from a file"), .keys = tr("Ctrl+I")});
    QAction* pasteRoster =
        add("pasteRoster", tr("P&aste roster…"), {.tip = tr("Import cells copied from a spreadsheet")});
    QAction* exportRoster =
        add("exportRoster", tr("E&xport roster…"), {.tip = tr("Save members and their groups as CSV")});
    QAction* verifyAudit = add("verifyAudit", tr("&Verify audit chain"), {.button = tr("Verify again")});
    QAction* emergencyPolicy = add("emergencyPolicy", tr("&Emergency policy…"));
    QAction* backUp = add("backUp", tr("&Back up…"), {.tip = tr("Save the whole site in one encrypted file")});
    QAction* releaseSite = add("releaseSite", tr("Release from hol&d…"),
                               {.button = tr("Release…"), .tip = tr("Replace every key, and serve the radios again")});
    QAction* settings = addAfterGap("settings", tr("&Settings…"),
                                    {.tip = tr("The site's address and its TLS certificate"), .keys = tr("Ctrl+,")});
    QAction* integration = add("integration", tr("The a&gency's systems…"),
                               {.tip = tr("Its identity provider, KMS, SIP core and MC service server")});
    QAction* changePassphrase = add("changePassphrase", tr("Change &passphrase…"));
    QAction* rollKms = add("rollKms", tr("Replace the site's own &keys…"),
                           {.tip = tr("New master secrets for the KMS, after a leak or when a custodian leaves")});
    QAction* unlockWithToken = add("unlockWithToken", tr("Unlock with a toke&n…"));
    QAction* trustClock = add("trustClock", tr("The clock is rig&ht…"));
    QAction* operators =
        addAfterGap("operators", tr("&Operators…"), {.tip = tr("Who may sign in to this site, and in which role")});
    QAction* changePassword = add("changePassword", tr("Change &my password…"));
    QAction* lock = add("lock", tr("&Lock"),
                        {.tip = tr("Lock this console, while the site goes on serving"), .keys = tr("Ctrl+Shift+L")});
    QAction* lockWhenIdle = add("lockWhenIdle", tr("Lock &when idle…"));
    QAction* closeSite = addAfterGap("closeSite", tr("&Close site"));
    QAction* quit = add("quit", tr("&Quit"), {.keys = tr("Ctrl+Q")});

    QMenu* groupMenu = addMenu(tr("&Group"));
    QAction* newGroup = add("newGroup", tr("&New group…"));
    QAction* groupOfEveryone =
        add("groupOfEveryone", tr("Group of &everyone…"),
            {.tip = tr("Put every member in one preconfigured group, so that anybody can be regrouped")});
    QAction* changeGroup = add("changeGroup", tr("&Change group…"), {.button = tr("Change…")});
    QAction* addToGroup =
        addAfterGap("addToGroup", tr("&Add members…"), {.button = tr("Add…"), .tip = tr("Add members to this group")});
    QAction* removeFromGroup = add("removeFromGroup", tr("Re&move members…"),
                                   {.button = tr("Remove…"), .tip = tr("Remove members, and give the rest a new key")});
    QAction* receiveOnly = add("receiveOnly", tr("Receive-&only members and priorities…"));
    QAction* radioCheck = addAfterGap("radioCheck", tr("Radio chec&k…"),
                                      {.button = tr("Radio check"),
                                       .tip = tr("Have every connected radio prove that it can decrypt"),
                                       .keys = tr("Ctrl+T")});
    QAction* resendKey =
        add("resendKey", tr("&Send key again"),
            {.button = tr("Send again"),
             .tip = tr("Send the key again to the selected members or, with none selected, to all who lack it")});
    QAction* rotate = add("rotate", tr("&Rotate key…"),
                          {.button = tr("Rotate"), .tip = tr("Give every member a new key, now or at a time")});
    QAction* revoke = add("revoke", tr("Re&voke key…"),
                          {.button = tr("Revoke"), .tip = tr("Tell every radio to drop this group's keys")});
    QAction* groupHistory = addAfterGap(
        "groupHistory", tr("&History"),
        {.tip = tr("See who could hear a group or regroup at any moment of the past"), .keys = tr("Ctrl+H")});
    QAction* deleteGroup = addAfterGap("deleteGroup", tr("&Delete group…"), {.button = tr("Delete group")});

    /// The saved plans are listed at its end.
    QMenu* regroupMenu = addMenu(tr("&Regroup"));
    QAction* regroup =
        add("regroup", tr("&Regroup…"),
            {.tip = tr("Put groups or members together under a key of their own"), .keys = tr("Ctrl+R")});
    QAction* addToRegroup =
        addAfterGap("addToRegroup", tr("&Add groups or members…"),
                    {.button = tr("Add…"), .tip = tr("Bring more groups or members into this regroup")});
    QAction* removeFromRegroup =
        add("removeFromRegroup", tr("Re&move groups or members…"),
            {.button = tr("Remove…"), .tip = tr("Take groups or members out of this regroup")});
    QAction* reseed = addAfterGap("reseed", tr("New &seed…"),
                                  {.button = tr("New seed"), .tip = tr("Give every member of this regroup a new key")});
    QAction* endRegroup = addAfterGap("endRegroup", tr("&End regroup…"),
                                      {.button = tr("End regroup"), .tip = tr("Return everybody to their own groups")});
    QAction* savePlan =
        addAfterGap("savePlan", tr("Save as &plan…"), {.tip = tr("Keep this regroup, to start it again in one step")});
    QAction* deletePlan = add("deletePlan", tr("&Delete a plan…"));

    QMenu* memberMenu = addMenu(tr("&Member"));
    QAction* newUser = add("newUser", tr("&New member…"));
    QAction* changeUser = add("changeUser", tr("&Change member…"), {.button = tr("Change…")});
    QAction* joinGroup = addAfterGap("joinGroup", tr("&Add to group…"));
    QAction* leaveGroup = add("leaveGroup", tr("&Remove from group…"));
    QAction* enrol =
        addAfterGap("enrol", tr("&Enrol a radio…"), {.tip = tr("Make an enrolment file for one more radio")});
    QAction* enrolAll = add("enrolAll", tr("Enrol all &without a radio…"));
    QAction* userPassword = addAfterGap(
        "userPassword", tr("Set &password…"),
        {.button = tr("Password…"), .tip = tr("Set the password with which this member signs in on a handset")});
    QAction* exportTransportKeys = add("exportTransportKeys", tr("Export &transport keys…"),
                                       {.tip = tr("Write the TrK and InK of this member's handsets to a file")});
    QAction* loadTransportKeys = add("loadTransportKeys", tr("Load transport &keys…"));
    QAction* removeTransportKeys = add("removeTransportKeys", tr("Remo&ve transport keys…"));
    QAction* sendAgain =
        addAfterGap("sendAgain", tr("&Send keys again…"),
                    {.button = tr("Send again…"), .tip = tr("Send all of this member's keys to its radios again")});
    QAction* showHistory = add("showHistory", tr("Show in a&udit log"));
    QAction* showExposure =
        add("showExposure", tr("Show e&xposure…"),
            {.button = tr("Exposure…"), .tip = tr("List every key in use that this member was sent or could derive")});
    QAction* lostRadio = add("lostRadio", tr("&Lost radio…"),
                             {.tip = tr("Lock a member out, and replace every key that it had"), .keys = tr("Ctrl+L")});
    QAction* reinstate = add("reinstate", tr("Re&instate…"), {.tip = tr("End the lock-out, and enrol a new radio")});
    QAction* dismissAlarms = add("dismissAlarms", tr("Dismiss alar&ms…"),
                                 {.tip = tr("Take the alarms of copied and further radios off every console")});
    QAction* deleteUser = addAfterGap("deleteUser", tr("&Delete member…"));

    QMenu* emergencyMenu = addMenu(tr("&Emergency"));
    QAction* declareEmergency = add("declareEmergency", tr("&Declare emergency…"),
                                    {.button = tr("Emergency"),
                                     .tip = tr("Declare an emergency, which keeps the key in use"),
                                     .keys = tr("Ctrl+E")});
    QAction* endEmergency = add("endEmergency", tr("&End emergency…"), {.button = tr("End emergency")});
    QAction* showEmergency = addAfterGap("showEmergency", tr("&Show next emergency or alert"), {.keys = tr("F8")});
    QAction* cancelAlert = add("cancelAlert", tr("&Cancel alert…"));

    QMenu* networkMenu = addMenu(tr("&Network"));
    QAction* offerPartner = add("offerPartner", tr("Make an &offer to a partner…"), {.button = tr("Make an offer…")});
    QAction* acceptPartner = add("acceptPartner", tr("&Accept an offer or a reply…"), {.button = tr("Accept…")});
    QAction* shareGroup = add("shareGroup", tr("&Share a group…"));
    QAction* unshareGroup = add("unshareGroup", tr("Stop sharing a &group…"), {.button = tr("Stop sharing…")});
    QAction* renewSpk = add("renewSpk", tr("&Renew SPK…"));
    QAction* changePartner = add("changePartner", tr("Partner's dialec&t…"));
    QAction* removePartner = add("removePartner", tr("Remove &partner…"), {.button = tr("Remove…")});
    QAction* replaceSignallingKey =
        addAfterGap("replaceSignallingKey", tr("Replace signalling &key…"), {.button = tr("Replace…")});
    QAction* revokeMusik = add("revokeMusik", tr("Re&voke MuSiK…"), {.button = tr("Revoke…")});
    QAction* checkMusik = add("checkMusik", tr("Radio &check under MuSiK…"), {.button = tr("Radio check…")});
    QAction* scheduleSignalling =
        add("scheduleSignalling", tr("Sc&hedule of signalling keys…"), {.button = tr("Schedule…")});
    QAction* addBearer = add("addBearer", tr("Add &bearer…"));
    QAction* changeBearer = add("changeBearer", tr("Cha&nge bearer…"));
    QAction* removeBearer = add("removeBearer", tr("Re&move bearer…"));
    QAction* loadRecords = addAfterGap("loadRecords", tr("&Load InterKMRecs…"), {.button = tr("Load records…")});
    QAction* releaseRecord = add("releaseRecord", tr("R&elease InterKMRec…"), {.button = tr("Release…")});
    QAction* deleteRecord = add("deleteRecord", tr("&Delete InterKMRec…"), {.button = tr("Delete…")});
    QAction* setIwf = add("setIwf", tr("Set up &interworking function…"), {.button = tr("Set up function…")});
    QAction* removeIwf = add("removeIwf", tr("Remove interworking &function…"), {.button = tr("Remove function…")});

    QMenu* reportsMenu = addMenu(tr("Re&ports"));
    QAction* reportGroup =
        add("reportGroup", tr("Key state of this &group…"),
            {.button = tr("Report…"), .tip = tr("Save each member's key state as PDF, CSV or JSON")});
    QAction* reportSite = add("reportSite", tr("Key state of the whole &site…"));
    QAction* reportLockOut = add("reportLockOut", tr("&Lock-out record…"),
                                 {.tip = tr("Save what was exposed, what replaced it and who is still to confirm")});
    QAction* reportAudit =
        add("reportAudit", tr("&Audit log…"),
            {.button = tr("Report…"), .tip = tr("Save the rows that pass these filters as PDF, CSV or JSON")});

    QMenu* viewMenu = addMenu(tr("&View"));
    QAction* showBoard = add("showBoard", tr("&Board"), {.keys = tr("Ctrl+1")});
    QAction* showMembers = add("showMembers", tr("&Members"), {.keys = tr("Ctrl+2")});
    QAction* showAudit = add("showAudit", tr("&Audit"), {.keys = tr("Ctrl+3")});
    QAction* showGrid = add("showGrid", tr("&Grid"), {.keys = tr("Ctrl+4")});
    QAction* showPartners = add("showPartners", tr("Partner&s"), {.keys = tr("Ctrl+5")});
    QAction* showSignalling = add("showSignalling", tr("S&ignalling"), {.keys = tr("Ctrl+6")});
    QAction* showInterworking = add("showInterworking", tr("Inter&working"), {.keys = tr("Ctrl+7")});
    QAction* back =
        add("back", tr("Bac&k"), {.tip = tr("Return to the page before (Alt+Left)"), .keys = tr("Alt+Left")});
    QAction* openMember = addAfterGap("openMember", tr("Selected member's &page"), {.button = tr("Open page")});
    QAction* openKey = add("openKey", tr("&Current key's page"));
    QAction* showOnBoard = add("showOnBoard", tr("Show &on the board"));
    QAction* showConcerns = add("showConcerns", tr("All that &needs attention…"), {.keys = tr("F7")});
    QAction* findGroup = addAfterGap("findGroup", tr("Find an&ything"), {.keys = tr("Ctrl+K")});
    QAction* filter = add("filter", tr("&Filter the table"), {.keys = QKeySequence::Find});
    QAction* clearFilters = add("clearFilters", tr("Cl&ear filters"));
    QAction* systemTheme = addAfterGap("systemTheme", tr("T&heme of the system"));
    QAction* darkTheme = add("darkTheme", tr("&Dark theme"));
    QAction* lightTheme = add("lightTheme", tr("&Light theme"));
    QAction* largerText = addAfterGap("largerText", tr("La&rger text"));
    QAction* smallerText = add("smallerText", tr("Smaller &text"), {.keys = tr("Ctrl+-")});
    QAction* usualText = add("usualText", tr("&Usual text size"), {.keys = tr("Ctrl+0")});

    /// Shown only on the training site.
    QMenu* trainingMenu = addMenu(tr("&Training"));
    QAction* showRadios = add("showRadios", tr("Training &radios"),
                              {.tip = tr("Show or hide the panel of software radios"), .keys = tr("F9")});
    QAction* showHints = add("showHints", tr("&Hints"), {.button = tr("Hide hints")});
    QAction* switchOn = addAfterGap("switchOn", tr("Switch radio &on"), {.button = tr("Switch on")});
    QAction* switchOff = add("switchOff", tr("Switch radio o&ff"), {.button = tr("Switch off")});
    QAction* raiseAlert = add("raiseAlert", tr("Raise an &alert from the radio"),
                              {.button = tr("Raise an alert"), .tip = tr("Press the radio's emergency button")});
    QAction* behaveWell = addAfterGap(
        "behaveWell", tr("Radio &works properly"),
        {.button = tr("Work properly"), .tip = tr("It stores each key and says so, and shows as Confirmed")});
    QAction* refuseKeys =
        add("refuseKeys", tr("Radio refuses &keys"), {.button = tr("Refuse keys"), .tip = tr("It shows as Rejected")});
    QAction* neverAnswer =
        add("neverAnswer", tr("Radio &never answers"), {.button = tr("Never answer"), .tip = tr("It stays at Sent")});
    QAction* actAsOtherMaker = add("actAsOtherMaker", tr("Radio is another &maker's"),
                                   {.button = tr("Other maker"),
                                    .tip = tr("It shows as Acknowledged, and cannot join a regroup that has a seed")});
    QAction* resetTraining = addAfterGap("resetTraining", tr("Re&set training site…"),
                                         {.tip = tr("Undo everything that was done on the training site")});

    QMenu* helpMenu = addMenu(tr("&Help"));
    QAction* about = add("about", tr("&About Muster"));

private:
    struct Extras {
        /// A shorter text, for a button that has its subject in view.
        QString button;
        QString tip;
        QKeySequence keys;
    };

    QMenu* addMenu(const QString& title);
    QMenu* lastMenu() const;
    QAction* add(const char* name, const QString& text, const Extras& extras = {});
    /// Puts a separator before the entry.
    QAction* addAfterGap(const char* name, const QString& text, const Extras& extras = {});
};

} // namespace muster::ui
