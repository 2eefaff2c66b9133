#include "api/requests/sign_in_requests.h"
#include "api/requests/user_requests.h"
#include "app/common/text_table.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/commands.h"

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

} // namespace muster::app
