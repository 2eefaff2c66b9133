#include "app/training/training_county.h"

#include "api/blocking.h"
#include "api/group_requests.h"
#include "api/roster_requests.h"
#include "api/user_requests.h"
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
    platform::makePrivateFolder(radiosFolder);
    for (const api::PrivateFile& file : api::call(site, api::UserEnrol{.all = true}).files) {
        file.saveIn(radiosFolder);
    }
}

bool startsSwitchedOff(const UserId& user)
{
    return QStringList{"engine7", "engine24", "medic4", "patrol27"}.contains(user.userPart());
}

} // namespace muster::app
