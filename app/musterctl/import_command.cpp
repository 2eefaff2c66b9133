#include "api/site_requests.h"
#include "api/user_requests.h"
#include "app/musterctl/change.h"
#include "app/musterctl/commands.h"
#include "platform/files.h"
#include "sheets/roster_reader.h"

#include <QFileInfo>

namespace muster::app {
namespace {

ExitStatus importRoster(const Arguments& arguments)
{
    const QString path = arguments.value("FILE");
    const Bytes file = platform::readFile(path, sheets::largestRosterFile);
    const Change change(arguments);
    const Roster roster = sheets::readRoster(file, change.site().call(api::SiteStatus{}).domain);
    return change.make(api::importOf(roster, QFileInfo(path).fileName()));
}

} // namespace

Command importCommand()
{
    return {"import",
            "Add the users and groups of a roster, all or nothing",
            changeParameters({argument("FILE", "CSV with the headings id, name and groups; \";\" between groups")}),
            {"musterctl --site county import roster.csv", "musterctl --site county import roster.csv --dry-run"},
            importRoster};
}

} // namespace muster::app
