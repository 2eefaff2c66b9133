#include "app/training/training_county.h"

#include "api/client/blocking.h"
#include "api/requests/group_requests.h"
#include "api/requests/partner_requests.h"
#include "api/requests/roster_requests.h"
#include "api/requests/user_requests.h"
#include "platform/files.h"
#include "sheets/roster_reader.h"

#include <QResource>

namespace muster::app {
namespace {

api::RosterImport trainingRoster()
{
    const QByteArray file = QResource(":/training/roster.csv").uncompressedData();
    return api::importOf(sheets::readRoster(asBytes(file.toStdString()), trainingDomain), "the training roster");
}

void enrolEveryone(api::Client& site, const QString& radiosFolder)
{
    platform::makePrivateFolder(radiosFolder);
    for (const api::PrivateFile& file : api::call(site, api::UserEnrol{.all = true}).files) {
        file.saveIn(radiosFolder);
    }
}

} // namespace

void populateTrainingSite(api::Client& site, const QString& radiosFolder)
{
    for (const char* group : {"Mutual Aid 1", "Mutual Aid 2"}) {
        api::call(site, api::GroupCreate{.name = group, .preconfigured = true});
    }
    api::call(site, api::GroupCreate{.name = trainingAlertGroup, .settings = {.emergencyGroup = true}});
    api::call(site, trainingRoster());
    for (const char* user : {"Battalion 1", "Sergeant 1"}) {
        api::call(site, api::UserChange{.user = user, .mayRegroup = true});
    }
    enrolEveryone(site, radiosFolder);
}

void populateNeighbour(api::Client& neighbour, const QString& radiosFolder, api::Client& site)
{
    const api::FileReport offer = api::call(site, api::PartnerOffer{});
    api::call(site, api::PartnerAccept{api::call(neighbour, api::PartnerAccept{offer.files}).files});
    for (const auto& [group, unit] : {std::pair("Valley Fire", "Pump"), {"Valley Rescue", "Rescue"}}) {
        api::call(neighbour, api::GroupCreate{.name = group});
        for (int number = 1; number <= 3; ++number) {
            const QString name = QString("%1 %2").arg(unit).arg(number);
            api::call(neighbour, api::UserCreate{.id = name.toLower().remove(u' '), .name = name, .groups = {group}});
        }
        api::call(neighbour, api::PartnerShare{group, trainingDomain});
    }
    for (const char* group : {"Fire North", "Marine Unit"}) {
        api::call(site, api::PartnerShare{group, neighbourDomain});
    }
    enrolEveryone(neighbour, radiosFolder);
}

bool startsSwitchedOff(const UserId& user)
{
    return QStringList{"engine7", "engine24", "medic4", "patrol27"}.contains(user.userPart());
}

} // namespace muster::app
