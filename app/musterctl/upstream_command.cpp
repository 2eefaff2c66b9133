#include "api/requests/upstream_requests.h"
#include "app/common/text_table.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/commands.h"
#include "app/musterctl/connection_test.h"

namespace muster::app {
namespace {

void printUpstream(const api::UpstreamView& upstream)
{
    if (upstream.server.isEmpty()) {
        printLine("The site has no upstream server, and tells radios of regroups itself.");
        return;
    }
    TextTable facts;
    facts.add({"Server", upstream.server + " at " + upstream.address});
    facts.add({"Account", upstream.user});
    facts.add({"Seeds", upstream.seeds ? "declared" : "not declared, so regroups there have inherited keying"});
    facts.print();
}

ExitStatus testUpstream(const Arguments& arguments)
{
    api::UpstreamTest request;
    if (arguments.has("FILE")) {
        request.files.push_back(fileAt(arguments.value("FILE")));
    }
    return printTest(arguments, SiteLink(arguments).call(request));
}

void printMcServers(const QList<api::McServerView>& servers)
{
    if (servers.isEmpty()) {
        printLine("No MC server is authorised.");
        return;
    }
    TextTable table({"SERVER", "SINCE", "TEMPORARY GROUPS"});
    for (const api::McServerView& server : servers) {
        QStringList names;
        std::ranges::transform(server.temporaryGroups, std::back_inserter(names), &api::GroupRef::name);
        table.add({server.identity, isoTime(server.since), names.isEmpty() ? "none" : names.join(", ")});
    }
    table.print();
}

} // namespace

Command upstreamCommand()
{

    return {
        .name = "upstream",
        .summary = "Request regroups at an agency's MC service server",
        .commands =
            {
                {"show",
                 "Show where regroups are requested",
                 {},
                 {"musterctl --site county upstream show"},
                 [](const Arguments& given) {
                     return printReply(given, SiteLink(given).call(api::UpstreamShow{}), printUpstream);
                 }},
                {"set",
                 "Request regroups at that server from now on, if it authorises the site",
                 {argument("FILE", "The site's account there, or an enrolment file of another Muster site"),
                  dryRunFlag()},
                 {"musterctl --site county upstream set agency.account"},
                 [](const Arguments& given) {
                     const api::UpstreamSet request{{fileAt(given.value("FILE"))}};
                     return ChangeCommand(given).make(request);
                 }},
                {"test",
                 "Authorise at the server, and say which step fails",
                 {argument("FILE", "An account to try, in place of the one that is set").optional()},
                 {"musterctl --site county upstream test"},
                 testUpstream},
                {"remove",
                 "Tell radios of regroups from this site again",
                 {dryRunFlag()},
                 {"musterctl --site county upstream remove"},
                 [](const Arguments& given) { return ChangeCommand(given).make(api::UpstreamRemove{}); }},
            },
    };
}

Command mcServerCommand()
{
    const Parameter identity = argument("IDENTITY", "The server's public service identity, a SIP URI");
    return {
        .name = "mc-server",
        .summary = "Let an agency's MC servers read groups and form temporary groups",
        .commands =
            {
                {"list",
                 "List the authorised MC servers",
                 {},
                 {"musterctl --site county mc-server list"},
                 [](const Arguments& given) {
                     return printReply(given, SiteLink(given).call(api::McServerList{}), printMcServers);
                 }},
                {"add",
                 "Authorise an MC server, or give it a new token",
                 {identity, option("--out", "FILE", "Where its token goes; the site keeps no copy").required()},
                 {"musterctl --site county mc-server add sip:mcptt@example.net --out mcptt.token"},
                 [](const Arguments& given) {
                     return ChangeCommand(given).makeWithFile(api::McServerAdd{given.value("IDENTITY")});
                 }},
                {"remove",
                 "Cut an MC server off",
                 {identity, dryRunFlag()},
                 {"musterctl --site county mc-server remove sip:mcptt@example.net"},
                 [](const Arguments& given) {
                     return ChangeCommand(given).make(api::McServerRemove{given.value("IDENTITY")});
                 }},
            },
    };
}

} // namespace muster::app
