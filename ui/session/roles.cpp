#include "ui/session/roles.h"

#include "api/requests/backup_requests.h"
#include "api/requests/emergency_requests.h"
#include "api/requests/group_requests.h"
#include "api/requests/interworking_requests.h"
#include "api/requests/key_requests.h"
#include "api/requests/kms_requests.h"
#include "api/requests/operator_requests.h"
#include "api/requests/partner_requests.h"
#include "api/requests/regroup_requests.h"
#include "api/requests/roster_requests.h"
#include "api/requests/settings_requests.h"
#include "api/requests/sign_in_requests.h"
#include "api/requests/signalling_requests.h"
#include "api/requests/site_requests.h"
#include "api/requests/user_requests.h"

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

bool Roles::mayUse(Role role, const QAction* action)
{
    // The other actions only show something.
    static const QHash<QString, api::Route> requests{
        {"importRoster", api::RosterImport::route},
        {"pasteRoster", api::RosterImport::route},
        {"emergencyPolicy", api::SitePolicy::route},
        {"backUp", api::SiteBackup::route},
        {"releaseSite", api::SiteRelease::route},
        {"settings", api::SiteAddress::route},
        {"integration", api::KmsSet::route},
        {"changePassphrase", api::SitePassphrase::route},
        {"operators", api::OperatorList::route},

        {"newGroup", api::GroupCreate::route},
        {"groupOfEveryone", api::GroupOfEveryone::route},
        {"changeGroup", api::GroupChange::route},
        {"addToGroup", api::GroupAdd::route},
        {"removeFromGroup", api::GroupRemove::route},
        {"receiveOnly", api::GroupChange::route},
        {"radioCheck", api::GroupCheck::route},
        {"resendKey", api::KeyResend::route},
        {"rotate", api::GroupRotate::route},
        {"revoke", api::GroupRevoke::route},
        {"deleteGroup", api::GroupDelete::route},

        {"regroup", api::RegroupCreate::route},
        {"addToRegroup", api::RegroupAdd::route},
        {"removeFromRegroup", api::RegroupRemove::route},
        {"reseed", api::RegroupReseed::route},
        {"endRegroup", api::RegroupEnd::route},
        {"savePlan", api::PlanSave::route},
        {"deletePlan", api::PlanDelete::route},

        {"newUser", api::UserCreate::route},
        {"changeUser", api::UserChange::route},
        {"joinGroup", api::GroupAdd::route},
        {"leaveGroup", api::GroupRemove::route},
        {"enrol", api::UserEnrol::route},
        {"enrolAll", api::UserEnrol::route},
        {"userPassword", api::UserPassword::route},
        {"exportTransportKeys", api::TransportKeysExport::route},
        {"loadTransportKeys", api::TransportKeysLoad::route},
        {"removeTransportKeys", api::TransportKeysRemove::route},
        {"sendAgain", api::KeyResend::route},
        {"lostRadio", api::UserLockOut::route},
        {"reinstate", api::UserReinstate::route},
        {"deleteUser", api::UserDelete::route},

        {"offerPartner", api::PartnerOffer::route},
        {"acceptPartner", api::PartnerAccept::route},
        {"shareGroup", api::PartnerShare::route},
        {"unshareGroup", api::PartnerUnshare::route},
        {"renewSpk", api::PartnerRenew::route},
        {"changePartner", api::PartnerChange::route},
        {"removePartner", api::PartnerRemove::route},

        {"replaceSignallingKey", api::SignallingRotate::route},
        {"revokeMusik", api::SignallingRotate::route},
        {"checkMusik", api::SignallingCheck::route},
        {"scheduleSignalling", api::SignallingSchedule::route},
        {"addBearer", api::BearerSet::route},
        {"changeBearer", api::BearerSet::route},
        {"removeBearer", api::BearerRemove::route},

        {"loadRecords", api::InterworkingLoad::route},
        {"releaseRecord", api::InterworkingRelease::route},
        {"deleteRecord", api::InterworkingDelete::route},
        {"setIwf", api::IwfSet::route},
        {"removeIwf", api::IwfRemove::route},

        {"declareEmergency", api::EmergencyDeclare::route},
        {"endEmergency", api::EmergencyEnd::route},
        {"cancelAlert", api::AlertCancel::route},
    };
    const auto found = requests.constFind(action->objectName());
    return found == requests.cend() || role >= found->role;
}

} // namespace muster::ui
