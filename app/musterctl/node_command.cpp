#include "api/requests/node_requests.h"
#include "app/common/text_table.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/commands.h"

namespace muster::app {
namespace {

void printNodes(const QList<api::NodeView>& nodes)
{
    if (nodes.isEmpty()) {
        printMessage("No node serves the site.");
        return;
    }
    TextTable table({"NODE", "SIP PORT", "STATE", "SINCE", "RADIOS"});
    for (const api::NodeView& node : nodes) {
        table.add({node.url, QString::number(node.sipPort), node.running ? "running" : "stopped", isoTime(node.since),
                   QString::number(node.radiosOnline)});
    }
    table.print();
}

} // namespace

Command nodeCommand()
{
    return {
        .name = "node",
        .summary = "See the processes that serve the site, or forget one",
        .commands =
            {
                {"list",
                 "Show each node, whether it runs, and how many radios it has",
                 {},
                 {"musterctl --site county node list"},
                 [](const Arguments& arguments) {
                     return printReply(arguments, SiteLink(arguments).call(api::NodeList{}), printNodes);
                 }},
                {"remove",
                 "Tell radios and consoles that a stopped node is gone for good",
                 {argument("URL", "As the list has it"), dryRunFlag()},
                 {"musterctl --site county node remove https://b.example.org:8443"},
                 [](const Arguments& arguments) {
                     return ChangeCommand(arguments).make(api::NodeRemove{arguments.value("URL")});
                 }},
            },
    };
}

} // namespace muster::app
