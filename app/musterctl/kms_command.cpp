#include "api/requests/kms_requests.h"
#include "app/musterctl/change.h"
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

ExitStatus testKms(const Arguments& arguments)
{
    api::KmsTest request;
    std::ranges::transform(arguments.values("FILE"), std::back_inserter(request.files), fileAt);
    return printTest(arguments, SiteLink(arguments).call(request));
}

} // namespace

Command kmsCommand()
{
    const Parameter account =
        argument("FILE", "The site's account at the KMS, or an enrolment file of another Muster site");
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
                 {"musterctl --site county kms set agency.account"},
                 [](const Arguments& given) { return Change(given).make(api::KmsSet{{fileAt(given.value("FILE"))}}); }},
                {"test",
                 "Try an account, or the one that is set, and say what is wrong",
                 {account.optional()},
                 {"musterctl --site county kms test agency.account"},
                 testKms},
                {"remove",
                 "Go back to the site's own KMS",
                 {dryRunFlag()},
                 {"musterctl --site county kms remove"},
                 [](const Arguments& given) { return Change(given).make(api::KmsRemove{}); }},
            },
    };
}

} // namespace muster::app
