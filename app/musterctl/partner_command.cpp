#include "api/requests/partner_requests.h"
#include "app/common/output.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/commands.h"

namespace muster::app {
namespace {

QString namesOrNone(const auto& groups)
{
    QStringList names;
    for (const api::GroupRef& group : groups) {
        names << group.name;
    }
    return names.isEmpty() ? "none" : names.join(", ");
}

void printPartners(const QList<api::PartnerView>& partners)
{
    if (partners.isEmpty()) {
        printLine("The site has no partners. Start with `musterctl partner offer`.");
    }
    for (const api::PartnerView& partner : partners) {
        if (&partner != &partners.first()) {
            printLine();
        }
        TextTable facts;
        facts.add({"Partner", partner.domain + " at " + partner.url});
        facts.add({"Link", nameOf(partner.link) + (partner.linkSince ? " since " + isoTime(*partner.linkSince) : "") +
                               (partner.trouble.isEmpty() ? "" : ": " + partner.trouble)});
        facts.add({"Fingerprint", partner.fingerprint});
        facts.add({"Dialect", nameOf(partner.dialect)});
        facts.add({"SPK", partner.spkId + " since " + isoTime(partner.spkSince) +
                              (partner.renewing ? "; the partner has yet to take a new one" : "")});
        facts.add({"It may regroup", namesOrNone(partner.shared)});
        facts.add({"It shares", namesOrNone(partner.offered)});
        facts.add({"Regroups", namesOrNone(partner.regroups)});
        facts.print();
    }
}

ExitStatus acceptPartner(const Arguments& arguments)
{
    const api::PartnerAccept request{{fileAt(arguments.value("FILE"))}};
    const ChangeCommand change(arguments);
    if (!arguments.has("--out") && !arguments.has("--dry-run") && change.site().call(request, true).needsReply) {
        fail(ErrorCode::WrongCall, "That is an offer, so there will be a reply to take back.", "Give --out REPLY.");
    }
    const ExitStatus status = change.makeWithFile(request);
    if (!arguments.has("--json")) {
        printMessage("Compare the fingerprint with the other administrator, by telephone, before you share a group.");
    }
    return status;
}

template <typename Request>
ExitStatus changeSharing(const Arguments& arguments)
{
    return ChangeCommand(arguments).make(Request{arguments.value("GROUP"), arguments.value("--with")});
}

template <typename Request>
ExitStatus changeByDomain(const Arguments& arguments)
{
    return ChangeCommand(arguments).make(Request{arguments.value("DOMAIN")});
}

ExitStatus changePartner(const Arguments& arguments)
{
    return ChangeCommand(arguments).make(
        api::PartnerChange{arguments.value("DOMAIN"), chosen<Dialect>(arguments, "--dialect")});
}

} // namespace

Command partnerCommand()
{
    const Parameter domain = argument("DOMAIN", "The partner's domain");
    const Parameter group = argument("GROUP", "One of this site's groups");
    const Parameter with = option("--with", "DOMAIN", "The partner's domain").required();
    return {
        .name = "partner",
        .summary = "Work with the sites of other domains",
        .commands =
            {
                {"list",
                 "List the partners, each with its link and what is shared",
                 {},
                 {"musterctl --site county partner list"},
                 [](const Arguments& given) {
                     return printReply(given, SiteLink(given).call(api::PartnerList{}), printPartners);
                 }},
                {"offer",
                 "Write an offer, for the other site to accept",
                 {option("--out", "FILE", "Where the offer goes").required()},
                 {"musterctl --site county partner offer --out county.offer"},
                 [](const Arguments& given) { return ChangeCommand(given).makeWithFile(api::PartnerOffer{}); }},
                {"accept",
                 "Accept another site's offer, or its reply to this site's",
                 {argument("FILE", "The offer or the reply"),
                  option("--out", "REPLY", "For an offer: where the reply goes"), dryRunFlag()},
                 {"musterctl --site city partner accept county.offer --out city.reply",
                  "musterctl --site county partner accept city.reply"},
                 acceptPartner},
                {"change",
                 "Set the form in which a partner is sent keys",
                 changeParameters(
                     {domain, option("--dialect", "DIALECT", "That of the partner's group management server")
                                  .oneOf(choicesOf<Dialect>())
                                  .required()}),
                 {"musterctl --site county partner change city.example --dialect openmcx"},
                 changePartner},
                {"share",
                 "Let a partner regroup a group",
                 {group, with, dryRunFlag()},
                 {"musterctl --site county partner share Marine --with city.example"},
                 changeSharing<api::PartnerShare>},
                {"unshare",
                 "Stop that, and take the group out of the partner's regroup",
                 changeParameters({group, with}),
                 {"musterctl --site county partner unshare Marine --with city.example"},
                 changeSharing<api::PartnerUnshare>},
                {"renew",
                 "Renew the SPK that protects the link",
                 {domain, dryRunFlag()},
                 {"musterctl --site county partner renew city.example"},
                 changeByDomain<api::PartnerRenew>},
                {"remove",
                 "End the partnership, and replace every key that the partner was sent",
                 changeParameters({domain}),
                 {"musterctl --site county partner remove city.example"},
                 changeByDomain<api::PartnerRemove>},
            },
    };
}

} // namespace muster::app
