#include "app/common/program.h"
#include "app/musterctl/commands.h"

int main(int argc, char** argv)
{
    using namespace muster::app;
    const Command program{
        .name = "musterctl",
        .summary = "Manages the users, groups, regroups and keys of a Muster site",
        .parameters =
            {option("--site", "DIR", "The site's folder"), passphraseOption(),
             option(
                 "--connect", "URL",
                 "A site to sign in to over the network, in place of --site; join the URLs of several nodes by commas"),
             option("--ca", "FILE", "With --connect: a copy of that site's ca.pem"),
             option("--operator", "NAME", "With --connect: who signs in"), passwordOption(),
             flag("--json", "Print the result as JSON")},
        .commands = allCommands(),
    };
    return runProgram(argc, argv, program);
}
