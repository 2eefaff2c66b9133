#include "api/site_requests.h"
#include "app/common/passphrase.h"
#include "app/common/table.h"
#include "app/musterctl/change.h"
#include "app/musterctl/commands.h"
#include "app/musterctl/emergency_text.h"
#include "platform/process.h"
#include "site/site_folder.h"

namespace muster::app {
namespace {

QString describePolicy(EmergencyPolicy policy)
{
    return nameOf(policy) + ": a designated emergency group that cannot be secured " +
           (policy == EmergencyPolicy::Clear ? "talks unencrypted" : "stays encrypted");
}

void printSiteStatus(const api::SiteStatusView& status)
{
    Table facts;
    facts.add({"Domain", status.training ? status.domain + " (training)" : status.domain});
    facts.add({"Serving", status.serving ? "yes" : "no; radios get their keys once musterd or the console serves it"});
    if (status.restoredFrom) {
        facts.add({"On hold", QString("restored from a backup of %1; no radio is served until `site release`")
                                  .arg(isoTime(*status.restoredFrom))});
    }
    facts.add({"Radios", QString("%1 of %2 online").arg(status.radiosOnline).arg(status.radiosEnrolled)});
    facts.add({"HTTPS", status.url});
    facts.add({"SIP", status.sipUri});
    facts.add({"TLS authority", status.caFile});
    facts.add({"Emergency policy", describePolicy(status.emergencyPolicy)});
    facts.print();
    if (!status.certificateWarning.isEmpty()) {
        printMessage("Warning: " + status.certificateWarning);
    }
}

quint16 portOf(const Arguments& arguments, const QString& name, quint16 usual)
{
    return static_cast<quint16>(arguments.integer(name, 0, std::numeric_limits<quint16>::max()).value_or(usual));
}

ExitStatus initSite(const Arguments& arguments)
{
    const QString folder = siteFolderOf(arguments);
    site::NewSite wanted{.domain = arguments.value("--domain"),
                         .sipPort = portOf(arguments, "--sip-port", site::NewSite::usualSipPort),
                         .httpsPort = portOf(arguments, "--https-port", site::NewSite::usualHttpsPort)};
    if (arguments.has("--listen") != arguments.has("--host")) {
        fail(ErrorCode::WrongCall, "--listen and --host go together.",
             "Give both, as in --listen 0.0.0.0 --host muster.example.org.");
    }
    wanted.listenAddress = arguments.valueIfGiven("--listen").value_or(wanted.listenAddress);
    wanted.host = arguments.valueIfGiven("--host").value_or(wanted.host);
    if (site::holdsSite(folder)) {
        fail(ErrorCode::AlreadyExists, QString("There is a site in %1 already.").arg(folder), "Choose another folder.");
    }
    const crypto::SecretBytes passphrase = readPassphrase(arguments, Ask::Twice);
    const SystemClock clock;
    crypto::SystemRandom random;
    site::createSite(folder, wanted, passphrase, {clock, random});
    printMessage(QString("Made a site in %1. Keep its passphrase safe: nothing can recover it.").arg(folder));

    const auto client = site::reachSite(folder, passphrase, platform::accountName(), {clock, random});
    return printReply(arguments, api::call(*client, api::SiteStatus{}), printSiteStatus);
}

ExitStatus showSite(const Arguments& arguments)
{
    const SiteLink site(arguments);
    return printReply(arguments, site.call(api::SiteStatus{}), [&site](const api::SiteStatusView& status) {
        printBanners(site.board());
        printSiteStatus(status);
    });
}

ExitStatus showOrSetPolicy(const Arguments& arguments)
{
    if (const auto emergency = chosen<EmergencyPolicy>(arguments, "--emergency")) {
        return Change(arguments).make(api::SitePolicy{emergency});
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
                 {option("--domain", "DOMAIN", "The domain of its MC IDs").required(),
                  option("--listen", "ADDRESS",
                         "The IP address to listen on, or 0.0.0.0 for all; 127.0.0.1 unless given"),
                  option("--host", "NAME", "With --listen: the host name or IP address by which radios reach the site"),
                  portOption("--sip-port", "SIP on TLS", site::NewSite::usualSipPort),
                  portOption("--https-port", "HTTPS", site::NewSite::usualHttpsPort)},
                 {"musterctl --site county site init --domain example.org",
                  "musterctl --site county site init --domain example.org --listen 0.0.0.0 --host muster.example.org"},
                 initSite},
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
    std::ranges::move(backupCommands(), std::back_inserter(command.commands));
    return command;
}

} // namespace muster::app
