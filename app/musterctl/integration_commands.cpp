#include "api/connection_test.h"
#include "api/requests/identity_provider_requests.h"
#include "api/requests/kms_requests.h"
#include "api/requests/sip_core_requests.h"
#include "api/requests/upstream_requests.h"
#include "app/common/command_line.h"
#include "app/common/output.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/commands.h"
#include "app/musterctl/site_link.h"

namespace muster::app {

/// For a `set` that tests before it saves.
Parameter noTestFlag();

/// Each step on a line, or the JSON. The status is that of the test.
ExitStatus printTest(const Arguments& arguments, const api::ConnectionTest& test);

Parameter noTestFlag()
{
    return flag("--no-test", "Save without trying it first, for when the other side is away");
}

ExitStatus printTest(const Arguments& arguments, const api::ConnectionTest& test)
{
    printReply(arguments, test, [](const api::ConnectionTest& shown) {
        TextTable table;
        for (const api::TestStep& step : shown.steps) {
            table.add({step.passed ? "ok" : "FAILED", step.step, step.detail});
        }
        table.print();
    });
    return test.passed ? ExitStatus::Done : ExitStatus::Failed;
}

namespace {

void printIdentityProvider(const api::IdentityProviderView& view)
{
    if (!view.settings) {
        printLine("The site accepts only its own tokens.");
        return;
    }
    TextTable facts;
    facts.add({"Issuer", view.settings->issuer});
    facts.add({"Claim for the MC ID", view.settings->claim});
    facts.add({"Audience", view.settings->audience.isEmpty() ? "any" : view.settings->audience});
    const auto orElse = [](const QString& url, const QString& other) { return url.isEmpty() ? other : url; };
    facts.add({"Keys", orElse(view.settings->jwksUrl, "by discovery")});
    facts.add({"Authorization endpoint", orElse(view.settings->authorizationEndpoint, "not known")});
    facts.add({"Token endpoint", orElse(view.settings->tokenEndpoint, "not known")});
    facts.add({"Radios", QString::number(view.radios)});
    facts.print();
    if (!view.waiting.isEmpty()) {
        TextTable waiting({"AWAITING APPROVAL", "CLIENT ID", "FIRST SEEN"});
        for (const api::WaitingRadio& radio : view.waiting) {
            waiting.add({radio.name, radio.clientId, isoTime(radio.since)});
        }
        printLine();
        waiting.print();
    }
}

ExitStatus setIdentityProvider(const Arguments& arguments)
{
    api::IdentityProviderSet request{
        api::IdentityProviderSettings{.issuer = arguments.value("ISSUER"),
                                      .audience = arguments.value("--audience"),
                                      .ca = QString::fromUtf8(asText(fileAt(arguments.value("--issuer-ca")).reveal())),
                                      .jwksUrl = arguments.value("--jwks"),
                                      .authorizationEndpoint = arguments.value("--authorization-endpoint"),
                                      .tokenEndpoint = arguments.value("--token-endpoint")},
        arguments.has("--no-test")};
    request.claim = arguments.valueIfGiven("--claim").value_or(request.claim);
    return ChangeCommand(arguments).make(request);
}

ExitStatus testIdentityProvider(const Arguments& arguments)
{
    api::IdentityProviderTest request;
    std::ranges::transform(arguments.values("--token-file"), std::back_inserter(request.files), fileAt);
    return printTest(arguments, SiteLink(arguments).call(request));
}

} // namespace

Command identityProviderCommand()
{
    return {
        .name = "identity-provider",
        .summary = "Accept access tokens from an agency's OpenID Connect issuer",
        .commands =
            {
                {"show",
                 "Show the issuer, and the radios that await approval",
                 {},
                 {"musterctl --site county identity-provider show"},
                 [](const Arguments& given) {
                     return printReply(given, SiteLink(given).call(api::IdentityProviderShow{}), printIdentityProvider);
                 }},
                {"set",
                 "Name the issuer, if the site can fetch its keys",
                 {argument("ISSUER", "Its URL, exactly as its tokens have it"),
                  option("--issuer-ca", "FILE", "PEM: the authority of its TLS certificate").required(),
                  option("--claim", "NAME", "The claim with the user's MC ID; mcptt_id unless given"),
                  option("--audience", "TEXT", "What a token must have in aud; not checked unless given"),
                  option("--jwks", "URL", "Where its keys are, if it has no discovery"),
                  option("--authorization-endpoint", "URL", "Where handsets sign in, if discovery does not say"),
                  option("--token-endpoint", "URL", "Where handsets get tokens, if discovery does not say"),
                  noTestFlag(), dryRunFlag()},
                 {"musterctl --site county identity-provider set https://id.example.org --issuer-ca agency.pem"},
                 setIdentityProvider},
                {"test",
                 "Fetch its discovery document and its keys, and say what is wrong",
                 {option("--token-file", "FILE", "An access token to try as well")},
                 {"musterctl --site county identity-provider test --token-file token.txt"},
                 testIdentityProvider},
                {"approve",
                 "Let in a radio of a user who was once locked out",
                 {argument("CLIENT", "Its client ID"), flag("--refuse", "Take it off the list instead"), dryRunFlag()},
                 {"musterctl --site county identity-provider approve urn:uuid:6f1c0e52-3b7a-4c19-9d40-5a2e8b7c1d03"},
                 [](const Arguments& given) {
                     return ChangeCommand(given).make(
                         api::IdentityProviderApprove{given.value("CLIENT"), given.has("--refuse")});
                 }},
                {"remove",
                 "Accept only the site's own tokens again",
                 {dryRunFlag()},
                 {"musterctl --site county identity-provider remove"},
                 [](const Arguments& given) { return ChangeCommand(given).make(api::IdentityProviderRemove{}); }},
            },
    };
}

namespace {

void printKms(const api::KmsView& kms)
{
    printLine(kms.keysUntil ? QString("The outside KMS %1, at %2. The site has identity keys until %3.")
                                  .arg(kms.uri, kms.url, isoTime(*kms.keysUntil))
                            : QString("The site's own KMS, %1.").arg(kms.uri));
}

std::vector<api::PrivateFile> kmsAccountsIn(const Arguments& arguments)
{
    std::vector<api::PrivateFile> files;
    std::ranges::transform(arguments.values("FILE"), std::back_inserter(files), fileAt);
    return files;
}

ExitStatus testKms(const Arguments& arguments)
{
    const api::KmsTest request{kmsAccountsIn(arguments)};
    return printTest(arguments, SiteLink(arguments).call(request));
}

} // namespace

Command kmsCommand()
{
    const Parameter account = argumentList(
        "FILE", "The GMS's account at the KMS, and then the MC server's and the CMS's if they have their own");
    return {
        .name = "kms",
        .summary = "Take identity keys from an agency's KMS, in place of the site's own",
        .commands =
            {
                {"show",
                 "Show which KMS the site uses",
                 {},
                 {"musterctl --site county kms show"},
                 [](const Arguments& given) {
                     return printReply(given, SiteLink(given).call(api::KmsShow{}), printKms);
                 }},
                {"set",
                 "Fetch the site's keys from an outside KMS, and change over to it",
                 {account, dryRunFlag()},
                 {"musterctl --site county kms set agency.account",
                  "musterctl --site county kms set gms.account server.account"},
                 [](const Arguments& given) { return ChangeCommand(given).make(api::KmsSet{kmsAccountsIn(given)}); }},
                {"test",
                 "Try accounts, or those that are set, and say what is wrong",
                 {account.optional()},
                 {"musterctl --site county kms test agency.account"},
                 testKms},
                {"remove",
                 "Go back to the site's own KMS",
                 {dryRunFlag()},
                 {"musterctl --site county kms remove"},
                 [](const Arguments& given) { return ChangeCommand(given).make(api::KmsRemove{}); }},
            },
    };
}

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
    api::SipCoreSet request{api::SipCoreSettings{.peers = arguments.values("PEER"),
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
