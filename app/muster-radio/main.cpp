#include "app/common/program.h"
#include "app/muster-radio/commands.h"

int main(int argc, char** argv)
{
    using namespace muster::app;
    const Command program{
        .name = "muster-radio",
        .summary = "Software MC terminals, one or thousands",
        .commands = {runCommand(), showCommand(), talkCommand(), listenCommand(), affiliateCommand(), alertCommand(),
                     areaCommand(), interSdCommand(), regroupCommand(), endRegroupCommand()},
    };
    return runProgram(argc, argv, program);
}
