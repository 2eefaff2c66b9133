#include "api/client/backup_download.h"
#include "api/requests/node_requests.h"
#include "api/requests/site_requests.h"
#include "app/common/output.h"
#include "app/common/passphrase.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/commands.h"
#include "app/musterctl/status_text.h"
#include "base/attempt.h"
#include "platform/process.h"
#include "site/operators/requests/route_table.h"
#include "site/site_backups.h"
#include "site/site_folder.h"

namespace muster::app {
namespace {

ExitStatus backUpSite(const Arguments& arguments)
{
    const QString out = arguments.value("--out");
    api::requireRoomForBackup(out);
    const api::BackupReport report = api::saveBackup(SiteLink(arguments).client(), out);
    return printReply(arguments, report, [](const api::Report& shown) { printReport(shown); });
}

ExitStatus restoreFromBackup(const Arguments& arguments)
{
    const bool onlyChecks = arguments.has("--dry-run");
    const QString folder = onlyChecks ? QString() : siteFolderOf(arguments);
    const QString file = arguments.value("FILE");
    const crypto::SecretBytes passphrase = readPassphrase(arguments);
    const SystemClock clock;
    crypto::SystemRandom random;
    const auto purpose = arguments.has("--drill") ? site::RestoreAs::Drill : site::RestoreAs::Original;
    const site::Restoration report = onlyChecks ? site::checkBackup(file, passphrase, {clock, random})
                                                : site::restoreSite(file, folder, passphrase, {clock, random}, purpose);
    printReply(arguments, report, [](const api::Report& shown) { printReport(shown); });
    if (!onlyChecks) {
        printMessage("Enter again each lock-out and removal that came after the backup, and then run `site release "
                     "--radios keep`. If you cannot know them all, run `site release --radios enrol-anew`.");
    }
    return ExitStatus::Done;
}

ExitStatus releaseRestoredSite(const Arguments& arguments)
{
    return ChangeCommand(arguments).make(api::SiteRelease{chosen<api::AfterRestore>(arguments, "--radios")});
}

} // namespace

std::vector<Command> backupCommands()
{
    return {
        {"backup",
         "Save the whole site in one encrypted, checked file, also while it is served",
         {option("--out", "FILE", "A new file, or an older backup of the same domain to replace").required()},
         {"musterctl --site county site backup --out county.muster-backup"},
         backUpSite},
        {"restore",
         "Make a site from a backup, in a new or empty folder. It serves no radio until it is released",
         {argument("FILE", "The backup"), flag("--dry-run", "Only check the backup, and say what it holds"),
          flag("--drill", "Make a copy for practice, which contacts nobody and listens only on 127.0.0.1")},
         {"musterctl --site county site restore county.muster-backup",
          "musterctl --site practice site restore county.muster-backup --drill",
          "musterctl site restore county.muster-backup --dry-run"},
         restoreFromBackup},
        {"release",
         "Let a site on hold serve radios again, and replace every key",
         changeParameters({option("--radios", "CHOICE",
                                  "keep: you have entered every later lock-out and removal again. enrol-anew: void "
                                  "every enrolment")
                               .oneOf(choicesOf<api::AfterRestore>())
                               .required()}),
         {"musterctl --site county site release --radios keep --wait 60"},
         releaseRestoredSite},
    };
}

namespace {

QString describePolicy(EmergencyPolicy policy)
{
    return nameOf(policy) + ": a designated emergency group that cannot be secured " +
           (policy == EmergencyPolicy::Clear ? "talks unencrypted" : "stays encrypted");
}

void printSiteStatus(const api::SiteStatusView& status)
{
    TextTable facts;
    facts.add({"Domain", status.training ? status.domain + " (training)" : status.domain});
    if (status.drill) {
        facts.add({"DRILL", "a copy for practice, which contacts nobody and listens only on 127.0.0.1"});
    }
    facts.add({"Serving", status.serving ? "yes" : "no; radios get their keys once musterd or the console serves it"});
    facts.add({"Radios", QString("%1 of %2 online").arg(status.radiosOnline).arg(status.radiosEnrolled)});
    facts.add({"HTTPS", status.url});
    facts.add({"SIP", status.sipUri});
    facts.add({"TLS authority", status.caFile});
    if (!status.database.isEmpty()) {
        facts.add({"Database", status.database});
    }
    facts.add({"Emergency policy", describePolicy(status.emergencyPolicy)});
    for (const api::Problem& problem : status.problems) {
        facts.add({problem.grave ? "GRAVE PROBLEM" : "Problem", problem.code + ": " + problem.detail});
    }
    if (status.problems.isEmpty()) {
        facts.add({"Problems", "none"});
    }
    facts.print();
}

quint16 portOf(const Arguments& arguments, const QString& name, quint16 usual)
{
    return static_cast<quint16>(arguments.integer(name, 0, std::numeric_limits<quint16>::max()).value_or(usual));
}

site::NewSite newSiteFrom(const Arguments& arguments)
{
    site::NewSite wanted{.domain = arguments.value("--domain"),
                         .sipPort = portOf(arguments, "--sip-port", site::NewSite::usualSipPort),
                         .httpsPort = portOf(arguments, "--https-port", site::NewSite::usualHttpsPort)};
    if (arguments.has("--listen") != arguments.has("--host")) {
        fail(ErrorCode::WrongCall, "--listen and --host go together.",
             "Give both, as in --listen 0.0.0.0 --host muster.example.org.");
    }
    wanted.listenAddress = arguments.valueIfGiven("--listen").value_or(wanted.listenAddress);
    wanted.host = arguments.valueIfGiven("--host").value_or(wanted.host);
    wanted.databaseUrl = arguments.value("--database");
    if (arguments.has("--database") && wanted.databaseUrl.isEmpty()) {
        fail(ErrorCode::WrongCall, "--database is empty.", "Write it like postgresql://muster@db.example.org/muster.");
    }
    return wanted;
}

ExitStatus showFolder(const Arguments& arguments, const crypto::SecretBytes& passphrase,
                      site::SiteEnvironment environment)
{
    const auto client = site::reachSite(siteFolderOf(arguments), passphrase, platform::accountName(), environment);
    return printReply(arguments, api::call(*client, api::SiteStatus{}), printSiteStatus);
}

ExitStatus joinSite(const Arguments& arguments)
{
    const QString folder = siteFolderOf(arguments);
    const site::NewSite wanted = newSiteFrom(arguments);
    const crypto::SecretBytes passphrase = readPassphrase(arguments);
    const SystemClock clock;
    crypto::SystemRandom random;
    printMessage(site::joinSite(folder, wanted, passphrase, {clock, random}));
    return showFolder(arguments, passphrase, {clock, random});
}

ExitStatus moveSite(const Arguments& arguments)
{
    const QString folder = siteFolderOf(arguments);
    const crypto::SecretBytes passphrase = readPassphrase(arguments);
    const SystemClock clock;
    crypto::SystemRandom random;
    printMessage(site::moveSite(folder, arguments.value("--database"), passphrase, {clock, random}));
    return showFolder(arguments, passphrase, {clock, random});
}

ExitStatus initSite(const Arguments& arguments)
{
    const QString folder = siteFolderOf(arguments);
    const site::NewSite wanted = newSiteFrom(arguments);
    if (site::holdsSite(folder)) {
        fail(ErrorCode::AlreadyExists, QString("There is a site in %1 already.").arg(folder), "Choose another folder.");
    }
    const crypto::SecretBytes passphrase = readPassphrase(arguments, Ask::Twice);
    const SystemClock clock;
    crypto::SystemRandom random;
    site::createSite(folder, wanted, passphrase, {clock, random});
    printMessage(QString("Made a site in %1. Keep its passphrase safe: nothing can recover it.").arg(folder));

    return showFolder(arguments, passphrase, {clock, random});
}

ExitStatus showSite(const Arguments& arguments)
{
    const SiteLink site(arguments);
    return printReply(arguments, site.call(api::SiteStatus{}), [&site](const api::SiteStatusView& status) {
        // With a grave problem the site may refuse to show its groups, and the status says why.
        if (const auto board = attempt([&site] { return site.board(); });
            board.ok() || std::ranges::none_of(status.problems, &api::Problem::grave)) {
            printBanners(board.value());
        }
        printSiteStatus(status);
    });
}

ExitStatus showOrSetPolicy(const Arguments& arguments)
{
    if (const auto emergency = chosen<EmergencyPolicy>(arguments, "--emergency")) {
        return ChangeCommand(arguments).make(api::SitePolicy{emergency});
    }
    const api::SitePolicy policy{SiteLink(arguments).call(api::SiteStatus{}).emergencyPolicy};
    return printReply(arguments, policy, [](const api::SitePolicy& shown) {
        printLine("Emergency  " + describePolicy(*shown.emergency));
    });
}

Parameter portOption(const QString& name, const QString& protocol, quint16 usual)
{
    return option(name, "N",
                  QString("For %1; %2 unless given, and 0 picks a free one to keep").arg(protocol).arg(usual));
}

std::vector<Parameter> withAddress(std::vector<Parameter> parameters)
{
    parameters.insert(
        parameters.end(),
        {option("--listen", "ADDRESS", "The IP address to listen on, or 0.0.0.0 for all; 127.0.0.1 unless given"),
         option("--host", "NAME", "With --listen: the host name or IP address by which radios reach the site"),
         portOption("--sip-port", "SIP on TLS", site::NewSite::usualSipPort),
         portOption("--https-port", "HTTPS", site::NewSite::usualHttpsPort)});
    return parameters;
}

} // namespace

Command siteCommand()
{
    Command command{
        .name = "site",
        .summary = "Make a site, see how it is, or set its policy",
        .commands =
            {
                {"init",
                 "Make a site in a new or empty folder",
                 withAddress({option("--domain", "DOMAIN", "The domain of its MC IDs").required(),
                              option("--database", "URL",
                                     "An empty PostgreSQL database to keep it in; otherwise SQLite, in the folder")}),
                 {"musterctl --site county site init --domain example.org",
                  "musterctl --site county site init --domain example.org --listen 0.0.0.0 --host muster.example.org"},
                 initSite},
                {"move",
                 "Move a stopped site from SQLite into an empty PostgreSQL database, whole",
                 {option("--database", "URL", "Such as postgresql://muster@db.example.org/muster").required()},
                 {"musterctl --site county site move --database postgresql://muster@db.example.org/muster"},
                 moveSite},
                {"join",
                 "Make the folder of one more node of a site that is on PostgreSQL",
                 withAddress({option("--database", "URL", "The site's database").required()}),
                 {"musterctl --site county site join --database postgresql://db/muster --listen 0.0.0.0 --host "
                  "b.example.org"},
                 joinSite},
                {"metrics-token",
                 "Make the token with which another machine reads /metrics, and void the last",
                 {option("--out", "FILE", "Where to save it").required()},
                 {"musterctl --site county site metrics-token --out metrics.token"},
                 [](const Arguments& arguments) {
                     return ChangeCommand(arguments).makeWithFile(api::SiteMetricsToken{});
                 }},
                {"status",
                 "Show whether the site is served, where, and to how many radios",
                 {},
                 {"musterctl --site county site status --json"},
                 showSite},
                {"policy",
                 "Show the site's policy, or set what is given",
                 changeParameters(
                     {option("--emergency", "POLICY",
                             "What a designated emergency group does if a connected member cannot take its key")
                          .oneOf(choicesOf<EmergencyPolicy>())}),
                 {"musterctl --site county site policy", "musterctl --site county site policy --emergency clear"},
                 showOrSetPolicy},
            },
    };
    std::ranges::move(settingsCommands(), std::back_inserter(command.commands));
    command.commands.push_back(rollKmsCommand());
    std::ranges::move(backupCommands(), std::back_inserter(command.commands));
    return command;
}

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
