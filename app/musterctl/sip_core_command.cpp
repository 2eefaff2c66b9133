#include "api/requests/sip_core_requests.h"
#include "app/common/text_table.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/commands.h"
#include "app/musterctl/connection_test.h"

namespace muster::app {
namespace {

void printSipCore(const api::SipCoreView& view)
{
    if (!view.settings) {
        printLine("The site is behind no SIP core. Radios connect to it directly, on TLS.");
        return;
    }
    const auto portText = [](int port) { return port == 0 ? QString("off") : QString("port %1").arg(port); };
    TextTable facts;
    facts.add({"Peers", view.settings->peers.join(", ")});
    facts.add({"TCP", portText(view.settings->tcpPort)});
    facts.add({"UDP", portText(view.settings->udpPort)});
    facts.add({"Tested at", view.settings->address.isEmpty() ? "no address" : view.settings->address});
    facts.print();
}

ExitStatus setSipCore(const Arguments& arguments)
{
    constexpr int highestPort = 65535;
    api::SipCoreSet request{{.peers = arguments.values("PEER"),
                             .tcpPort = arguments.integer("--tcp", 0, highestPort).value_or(0),
                             .udpPort = arguments.integer("--udp", 0, highestPort).value_or(0),
                             .address = arguments.value("--address")},
                            arguments.has("--no-test")};
    if (arguments.has("--core-ca")) {
        request.ca = QString::fromUtf8(asText(fileAt(arguments.value("--core-ca")).reveal()));
    }
    return ChangeCommand(arguments).make(request);
}

} // namespace

Command sipCoreCommand()
{
    return {
        .name = "sip-core",
        .summary = "Serve radios through an agency's SIP proxies",
        .commands =
            {
                {"show",
                 "Show the peers, and whether TCP and UDP are on",
                 {},
                 {"musterctl --site county sip-core show"},
                 [](const Arguments& given) {
                     return printReply(given, SiteLink(given).call(api::SipCoreShow{}), printSipCore);
                 }},
                {"set",
                 "Name the core's addresses, if it answers at --address",
                 {argumentList("PEER", "An IP address that the core's requests come from"),
                  option("--tcp", "PORT", "Also take SIP from the peers on plain TCP; off unless given"),
                  option("--udp", "PORT", "Also take SIP from the peers on UDP; off unless given"),
                  option("--address", "URL", "Where the test enters the core: tls://, tcp:// or udp://, with a port"),
                  option("--core-ca", "FILE", "PEM: the authority of the core's TLS certificate, for the test"),
                  noTestFlag(), dryRunFlag()},
                 {"musterctl --site county sip-core set 192.0.2.10 --address udp://192.0.2.10:5060"},
                 setSipCore},
                {"test",
                 "Send a request through the core back to the site, and say what is wrong",
                 {},
                 {"musterctl --site county sip-core test"},
                 [](const Arguments& given) { return printTest(given, SiteLink(given).call(api::SipCoreTest{})); }},
                {"remove",
                 "Serve only radios that connect directly",
                 {dryRunFlag()},
                 {"musterctl --site county sip-core remove"},
                 [](const Arguments& given) { return ChangeCommand(given).make(api::SipCoreRemove{}); }},
            },
    };
}

} // namespace muster::app
