#include "api/requests/handset_requests.h"
#include "app/common/text_table.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/commands.h"
#include "platform/files.h"

#include <QFileInfo>

namespace muster::app {
namespace {

void printHandsets(const api::HandsetsView& view)
{
    const api::HandsetSettings& settings = view.settings;
    QStringList uploaded;
    for (const api::ConfigurationDocument document : view.uploaded) {
        uploaded.append(nameOf(document));
    }
    TextTable facts;
    facts.add({"Initial configuration", view.address});
    facts.add({"PLMN", settings.plmn + (settings.plmn == api::HandsetSettings().plmn ? " (a test network)" : "")});
    facts.add({"APN for MC services", settings.apn});
    facts.add({"APN for keys and documents", settings.coreApn});
    facts.add({"APN for signing in", settings.identityApn});
    facts.add({"Client ID", settings.clientId});
    facts.add({"Uploaded documents", uploaded.isEmpty() ? "none" : uploaded.join(", ")});
    facts.print();
}

ExitStatus showHandsets(const Arguments& arguments)
{
    if (const QFileInfo out(arguments.value("--out")); out.exists() && !out.isFile()) {
        fail(ErrorCode::File, QString("Cannot write to %1, which is not a file.").arg(quoted(out.filePath())),
             "Give --out the name of one.");
    }
    const api::HandsetsView view = SiteLink(arguments).call(api::HandsetsShow{});
    if (arguments.has("--out")) {
        platform::replacePrivateFile(arguments.value("--out"), asBytes(view.initialConfiguration.toStdString()));
    }
    return printReply(arguments, view, printHandsets);
}

ExitStatus setHandsets(const Arguments& arguments)
{
    api::HandsetsSet request{.plmn = arguments.valueIfGiven("--plmn"),
                             .apn = arguments.valueIfGiven("--apn"),
                             .coreApn = arguments.valueIfGiven("--core-apn"),
                             .identityApn = arguments.valueIfGiven("--identity-apn"),
                             .clientId = arguments.valueIfGiven("--client-id")};
    std::ranges::transform(arguments.values("--remove-document"), std::back_inserter(request.removeDocuments),
                           named<api::ConfigurationDocument>);
    std::ranges::transform(arguments.values("--document"), std::back_inserter(request.files), fileAt);
    if (request.files.empty() && api::toJson(request) == api::toJson(api::HandsetsSet{})) {
        fail(ErrorCode::WrongCall, "There is nothing to set.", "See `musterctl handsets set --help`.");
    }
    return ChangeCommand(arguments).make(request);
}

} // namespace

Command handsetsCommand()
{
    return {
        .name = "handsets",
        .summary = "Set what other makers' handsets start up with",
        .commands =
            {
                {"show",
                 "Show the settings, and the address of the initial configuration, in which UEID is the handset's own "
                 "ID",
                 {option("--out", "FILE", "Also write the initial configuration there, to load onto handsets")},
                 {"musterctl --site county handsets show --out initial.xml"},
                 showHandsets},
                {"set",
                 "Change what is given of the configuration documents, or upload the agency's own",
                 {option("--plmn", "DIGITS", "The MCC and MNC of the home network"),
                  option("--apn", "NAME", "The access point name for the MC services"),
                  option("--core-apn", "NAME", "The access point name for keys and documents"),
                  option("--identity-apn", "NAME", "The access point name for signing in"),
                  option("--client-id", "ID", "The OAuth client that handsets sign in as"),
                  repeatedOption("--document", "FILE",
                                 "An initial, UE or service configuration, to serve in place of the site's"),
                  repeatedOption("--remove-document", "KIND", "Serve the site's own document of that kind again")
                      .oneOf(choicesOf<api::ConfigurationDocument>()),
                  dryRunFlag()},
                 {"musterctl --site county handsets set --plmn 23415 --apn mcx.county",
                  "musterctl --site county handsets set --document service-config.xml"},
                 setHandsets},
                redirectCommand(),
            },
    };
}

} // namespace muster::app
