#include "api/requests/handset_requests.h"
#include "api/requests/sign_in_requests.h"
#include "api/requests/user_requests.h"
#include "app/common/output.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/commands.h"
#include "platform/files.h"

#include <QFileInfo>

namespace muster::app {
namespace {

ExitStatus setUserPassword(const Arguments& arguments)
{
    const ChangeCommand change(arguments);
    api::UserPassword request{arguments.value("USER")};
    if (!arguments.has("--dry-run")) {
        // Nobody should type a password twice only to hear that there is no such user.
        change.site().call(request, true);
        request.files = {newPasswordIn(arguments)};
    }
    return change.make(request);
}

ExitStatus exportTransportKeys(const Arguments& arguments)
{
    if (arguments.value("--out").isEmpty()) {
        fail(ErrorCode::WrongCall, "--out lacks its FILE.");
    }
    return ChangeCommand(arguments).makeWithFile(
        api::TransportKeysExport{arguments.value("USER"), arguments.has("--new")});
}

ExitStatus loadTransportKeys(const Arguments& arguments)
{
    const api::TransportKeysLoad request{arguments.value("USER"), {fileAt(arguments.value("FILE"))}};
    return ChangeCommand(arguments).make(request);
}

ExitStatus removeTransportKeys(const Arguments& arguments)
{
    return ChangeCommand(arguments).make(api::TransportKeysRemove{arguments.value("USER")});
}

void printRedirects(const api::RedirectsView& view)
{
    TextTable facts;
    facts.add({"Issuer", view.issuer});
    for (const QString& address : view.addresses.isEmpty() ? QStringList{"none"} : view.addresses) {
        facts.add({"Registered", address});
    }
    if (view.refusedAt) {
        facts.add({"Last refused", view.refused + " at " + isoTime(*view.refusedAt)});
    }
    facts.print();
    if (view.refusedAt) {
        printLine("Anybody can ask for an address. Register it only if it is your handsets' own.");
    }
}

ExitStatus listRedirects(const Arguments& arguments)
{
    return printReply(arguments, SiteLink(arguments).call(api::RedirectList{}), printRedirects);
}

template <typename Request>
ExitStatus changeRedirects(const Arguments& arguments)
{
    return ChangeCommand(arguments).make(Request{arguments.value("ADDRESS")});
}

} // namespace

Command userPasswordCommand()
{
    return {"password",
            "Set the password with which the user signs in on a handset, and sign it out everywhere",
            {argument("USER", "A name or an MC ID"), newPasswordOption(), dryRunFlag()},
            {R"(musterctl --site county user password "Engine 1")"},
            setUserPassword};
}

Command transportKeysCommand()
{
    const Parameter user = argument("USER", "A name or an MC ID");
    return {
        .name = "transport-keys",
        .summary = "Give a user's handsets a TrK and InK, without which the KMS then refuses them",
        .commands =
            {
                {"export",
                 "Write the user's transport keys to a file, and make them if it has none",
                 {user, option("--out", "FILE", "Where they go; it is never overwritten").required(),
                  flag("--new", "Make new ones in any case"), dryRunFlag()},
                 {R"(musterctl --site county user transport-keys export "Engine 1" --out engine1.transport-keys)"},
                 exportTransportKeys},
                {"load",
                 "Take keys that were made elsewhere",
                 {user, argument("FILE", R"(JSON with "trk" and perhaps "ink", each with "id" and "key" in hex)"),
                  dryRunFlag()},
                 {R"(musterctl --site county user transport-keys load "Engine 1" engine1.transport-keys)"},
                 loadTransportKeys},
                {"remove",
                 "Erase them, so that a token alone gets the user's identity keys",
                 {user, dryRunFlag()},
                 {R"(musterctl --site county user transport-keys remove "Engine 1")"},
                 removeTransportKeys},
            },
    };
}

Command redirectCommand()
{
    const Parameter address = argument("ADDRESS", "The redirect URI, exactly as the handset sends it");
    return {
        .name = "redirect",
        .summary = "Say where the site may send a handset back to after its user has signed in",
        .commands =
            {
                {"add",
                 "Register a redirect address",
                 {address, dryRunFlag()},
                 {"musterctl --site county handsets redirect add com.example.ptt:/signed-in"},
                 changeRedirects<api::RedirectAdd>},
                {"list",
                 "List the registered addresses, and the last that was refused",
                 {},
                 {"musterctl --site county handsets redirect list"},
                 listRedirects},
                {"remove",
                 "Take no more sign-ins with an address",
                 {address, dryRunFlag()},
                 {"musterctl --site county handsets redirect remove com.example.ptt:/signed-in"},
                 changeRedirects<api::RedirectRemove>},
            },
    };
}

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
