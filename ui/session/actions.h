#pragma once

#include <QAction>
#include <QMenuBar>

namespace muster::ui {

/// Everything that can be done, each with its menu entry. Whatever does it connects to it and enables it.
class Actions : public QObject {
    Q_OBJECT

public:
    explicit Actions(QMenuBar* bar);

    /// Leaves enabled only what needs no site.
    void disableSiteActions();

    QAction* importRoster = nullptr;
    QAction* pasteRoster = nullptr;
    QAction* exportRoster = nullptr;
    QAction* verifyAudit = nullptr;
    QAction* emergencyPolicy = nullptr;
    QAction* backUp = nullptr;
    QAction* releaseSite = nullptr;
    QAction* settings = nullptr;
    QAction* integration = nullptr;
    QAction* changePassphrase = nullptr;
    QAction* operators = nullptr;
    QAction* changePassword = nullptr;
    QAction* lock = nullptr;
    QAction* lockWhenIdle = nullptr;
    QAction* closeSite = nullptr;
    QAction* quit = nullptr;

    QAction* newGroup = nullptr;
    QAction* groupOfEveryone = nullptr;
    QAction* changeGroup = nullptr;
    QAction* addToGroup = nullptr;
    QAction* removeFromGroup = nullptr;
    QAction* receiveOnly = nullptr;
    QAction* radioCheck = nullptr;
    QAction* resendKey = nullptr;
    QAction* rotate = nullptr;
    QAction* revoke = nullptr;
    QAction* deleteGroup = nullptr;

    QAction* regroup = nullptr;
    QAction* addToRegroup = nullptr;
    QAction* removeFromRegroup = nullptr;
    QAction* reseed = nullptr;
    QAction* endRegroup = nullptr;
    QAction* savePlan = nullptr;
    QAction* deletePlan = nullptr;
    /// The saved plans are listed at its end.
    QMenu* regroupMenu = nullptr;

    QAction* newUser = nullptr;
    QAction* changeUser = nullptr;
    QAction* joinGroup = nullptr;
    QAction* leaveGroup = nullptr;
    QAction* enrol = nullptr;
    QAction* enrolAll = nullptr;
    QAction* userPassword = nullptr;
    QAction* exportTransportKeys = nullptr;
    QAction* loadTransportKeys = nullptr;
    QAction* removeTransportKeys = nullptr;
    QAction* sendAgain = nullptr;
    QAction* showHistory = nullptr;
    QAction* showExposure = nullptr;
    QAction* lostRadio = nullptr;
    QAction* reinstate = nullptr;
    QAction* deleteUser = nullptr;

    QAction* declareEmergency = nullptr;
    QAction* endEmergency = nullptr;
    QAction* showEmergency = nullptr;
    QAction* cancelAlert = nullptr;

    QAction* reportGroup = nullptr;
    QAction* reportSite = nullptr;
    QAction* reportLockOut = nullptr;
    QAction* reportAudit = nullptr;

    QAction* offerPartner = nullptr;
    QAction* acceptPartner = nullptr;
    QAction* shareGroup = nullptr;
    QAction* unshareGroup = nullptr;
    QAction* renewSpk = nullptr;
    QAction* changePartner = nullptr;
    QAction* removePartner = nullptr;

    QAction* replaceSignallingKey = nullptr;
    QAction* revokeMusik = nullptr;
    QAction* checkMusik = nullptr;
    QAction* scheduleSignalling = nullptr;
    QAction* addBearer = nullptr;
    QAction* changeBearer = nullptr;
    QAction* removeBearer = nullptr;

    QAction* loadRecords = nullptr;
    QAction* releaseRecord = nullptr;
    QAction* deleteRecord = nullptr;
    QAction* setIwf = nullptr;
    QAction* removeIwf = nullptr;

    QAction* showBoard = nullptr;
    QAction* showMembers = nullptr;
    QAction* showAudit = nullptr;
    QAction* showGrid = nullptr;
    QAction* showPartners = nullptr;
    QAction* showSignalling = nullptr;
    QAction* showInterworking = nullptr;
    QAction* back = nullptr;
    QAction* openMember = nullptr;
    QAction* openKey = nullptr;
    QAction* showOnBoard = nullptr;
    QAction* clearFilters = nullptr;
    QAction* showConcerns = nullptr;
    QAction* findGroup = nullptr;
    QAction* filter = nullptr;

    QAction* systemTheme = nullptr;
    QAction* darkTheme = nullptr;
    QAction* lightTheme = nullptr;
    QAction* largerText = nullptr;
    QAction* smallerText = nullptr;
    QAction* usualText = nullptr;

    /// Shown only on the training site.
    QMenu* trainingMenu = nullptr;
    QAction* showRadios = nullptr;
    QAction* showHints = nullptr;
    QAction* switchOn = nullptr;
    QAction* switchOff = nullptr;
    QAction* behaveWell = nullptr;
    QAction* refuseKeys = nullptr;
    QAction* neverAnswer = nullptr;
    QAction* actAsOtherMaker = nullptr;
    QAction* raiseAlert = nullptr;
    QAction* resetTraining = nullptr;

    QAction* about = nullptr;

private:
    /// `button` is the shorter text for where the subject is in view.
    QAction* add(QMenu* menu, const char* name, const QString& text, const QString& button = {},
                 const QString& toolTip = {});
    void addSiteMenu(QMenu* menu);
    void addGroupMenu(QMenu* menu);
    void addRegroupMenu(QMenu* menu);
    void addMemberMenu(QMenu* menu);
    void addEmergencyMenu(QMenu* menu);
    void addNetworkMenu(QMenu* menu);
    void addReportsMenu(QMenu* menu);
    void addViewMenu(QMenu* menu);
    void addAppearance(QMenu* menu);
    void addTrainingMenu(QMenu* menu);
};

} // namespace muster::ui
