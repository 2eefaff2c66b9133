#include "app/common/output.h"
#include "app/musterctl/commands.h"
#include "site/operators/requests/route_table.h"

namespace muster::app {

Command routesCommand()
{
    return {"routes",
            "Print the site's HTTPS routes, as Markdown; it needs no site",
            {},
            {"musterctl routes"},
            [](const Arguments& /*arguments*/) {
                printFile(site::routeReference().toUtf8());
                return ExitStatus::Done;
            }};
}

} // namespace muster::app
