#include "api/requests/partner_requests.h"
#include "api/requests/roll_requests.h"
#include "api/requests/site_requests.h"
#include "app/common/output.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/commands.h"

namespace muster::app {
namespace {

QString restOfRoll(const SiteLink& site, const api::RollReport& report)
{
    if (const int away = report.radiosReconnecting - site.call(api::SiteStatus{}).radiosOnline; away > 0) {
        return counted(away, "radio") + " yet to come back";
    }
    for (const api::PartnerView& partner : site.call(api::PartnerList{})) {
        if (partner.renewing && partner.link == api::PartnerLinkState::Up) {
            return partner.domain + " yet to take its new SPK";
        }
    }
    return answersOwed(site, groupsOf(report));
}

ExitStatus rollKms(const Arguments& arguments)
{
    const DeliveryWait wait(arguments);
    const ChangeCommand command(arguments);
    const api::RollReport report = command.send(api::SiteRollKms{
        arguments.has("--token-key"), arguments.has("--tls-authority"), arguments.has("--group-keys")});
    printReply(arguments, report, [](const api::Report& shown) { printReport(shown); });
    return report.dryRun ? ExitStatus::Done : wait.until([&] { return restOfRoll(command.site(), report); });
}

} // namespace

Command rollKmsCommand()
{
    return {"roll-kms",
            "Replace the KMS's master secrets, while radios and partners stay keyed",
            changeParameters({flag("--token-key", "Also replace the key that signs access tokens"),
                              flag("--tls-authority", "Also replace the key of the site's TLS authority"),
                              flag("--group-keys", "Also rotate every group's key and regroup's seed, in 5 minutes")}),
            {"musterctl --site county site roll-kms --dry-run",
             "musterctl --site county site roll-kms --token-key --tls-authority --group-keys --wait 120"},
            rollKms};
}

} // namespace muster::app
