#include "app/common/program.h"
#include "app/musterctl/commands.h"

int main(int argc, char** argv)
{
    using namespace muster::app;
    const Command program{
        .name = "musterctl",
        .summary = "Manages the users, groups, regroups and keys of a Muster site",
        .parameters = {option("--site", "DIR", "The site's folder"), passphraseOption(),
                       flag("--json", "Print the result as JSON")},
        .commands = {siteCommand(), importCommand(), userCommand(), groupCommand(), regroupCommand(), planCommand(),
                     keyCommand(), emergencyCommand(), alertCommand(), auditCommand(), inspectCommand(),
                     drillCommand()},
    };
    return runProgram(argc, argv, program);
}
