#include "api/requests/kms_requests.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/commands.h"
#include "app/musterctl/connection_test.h"

namespace muster::app {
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

} // namespace muster::app
