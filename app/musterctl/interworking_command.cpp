#include "api/requests/interworking_requests.h"
#include "app/common/output.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/commands.h"

namespace muster::app {
namespace {

void printInterworking(const api::InterworkingView& view)
{
    printLine(view.iwf.isEmpty() ? "The site has no interworking function."
                                 : QString("The interworking function %1 is %2.")
                                       .arg(view.iwf, view.iwfConnected ? "connected" : "not connected"));
    TextTable table({"USER", "PRIMARY ID", "SECONDARY ID", "CLIENT", "STATE", "REASON"});
    for (const api::InterworkingUser& user : view.users) {
        for (const api::InterKmRecView& record : user.records) {
            table.add({user.name, record.primaryId, record.secondaryId, record.clientId, nameOf(record.state),
                       record.reason});
        }
        if (user.shortBy > 0) {
            printMessage(QString("Warning: %1 has more clients than records: %2 of %3 get none.")
                             .arg(user.name, QString::number(user.shortBy), QString::number(user.clientCount)));
        }
    }
    if (!view.users.isEmpty()) {
        printLine();
        table.print();
    }
}

ExitStatus loadRecords(const Arguments& arguments)
{
    api::InterworkingLoad request{arguments.value("USER")};
    std::ranges::transform(arguments.values("FILE"), std::back_inserter(request.files), fileAt);
    return ChangeCommand(arguments).make(request);
}

template <typename Request>
ExitStatus changeRecord(const Arguments& arguments)
{
    return ChangeCommand(arguments).make(Request{arguments.value("USER"), arguments.value("ID")});
}

} // namespace

Command interworkingCommand()
{
    const Parameter user = argument("USER", "The user's name or MC ID");
    const Parameter id = argument("ID", "The record's secondary ID, in hex");
    return {
        .name = "interworking",
        .summary = "Key management records for an older radio system, and its interworking function",
        .commands =
            {
                {"list",
                 "Show the records, and the client that has each",
                 {},
                 {"musterctl --site county interworking list"},
                 [](const Arguments& given) {
                     return printReply(given, SiteLink(given).call(api::InterworkingList{}), printInterworking);
                 }},
                {"load",
                 "Load InterKMRecs for a user",
                 {user, argumentList("FILE", "Binary, or one record on each line in hex or base64"), dryRunFlag()},
                 {R"(musterctl --site county interworking load "Engine 1" engine1.kmrec)"},
                 loadRecords},
                {"release",
                 "Free a record for another of the user's clients",
                 {user, id, dryRunFlag()},
                 {R"(musterctl --site county interworking release "Engine 1" 01)"},
                 changeRecord<api::InterworkingRelease>},
                {"delete",
                 "Delete a record",
                 {user, id, dryRunFlag()},
                 {R"(musterctl --site county interworking delete "Engine 1" 01)"},
                 changeRecord<api::InterworkingDelete>},
                {"set-iwf",
                 "Name the interworking function, and write new credentials for it",
                 {argument("URI", "Its SIP identity"), option("--out", "FILE", "Where the credentials go").required(),
                  dryRunFlag()},
                 {"musterctl --site county interworking set-iwf sip:iwf@p25.example --out county.iwf"},
                 [](const Arguments& given) {
                     return ChangeCommand(given).makeWithFile(api::IwfSet{given.value("URI")});
                 }},
                {"remove-iwf",
                 "Cut off the interworking function",
                 {dryRunFlag()},
                 {"musterctl --site county interworking remove-iwf"},
                 [](const Arguments& given) { return ChangeCommand(given).make(api::IwfRemove{}); }},
            },
    };
}

} // namespace muster::app
