#pragma once

#include "app/common/command_line.h"

/// One for each of musterctl's first words.
namespace muster::app {

Command siteCommand();
/// Subcommands of `site`.
std::vector<Command> backupCommands();
std::vector<Command> settingsCommands();
Command rollKmsCommand();
Command importCommand();
Command exportCommand();
Command userCommand();
/// Two subcommands of `user`, and one of `handsets`.
Command userPasswordCommand();
Command transportKeysCommand();
Command redirectCommand();
Command groupCommand();
Command regroupCommand();
Command planCommand();
Command keyCommand();
Command historyCommand();
Command partnerCommand();
Command signallingCommand();
Command bearerCommand();
Command interworkingCommand();
Command emergencyCommand();
Command alertCommand();
Command alarmCommand();
Command operatorCommand();
Command nodeCommand();
Command routesCommand();
Command handsetsCommand();
Command identityProviderCommand();
Command kmsCommand();
Command sipCoreCommand();
Command upstreamCommand();
Command mcServerCommand();
Command auditCommand();
Command reportCommand();
Command inspectCommand();
Command drillCommand();

/// In the order of `--help`.
inline std::vector<Command> allCommands()
{
    return {
        siteCommand(),       importCommand(),   exportCommand(),       userCommand(),      groupCommand(),
        regroupCommand(),    planCommand(),     keyCommand(),          historyCommand(),   partnerCommand(),
        signallingCommand(), bearerCommand(),   interworkingCommand(), emergencyCommand(), alertCommand(),
        alarmCommand(),      operatorCommand(), nodeCommand(),         handsetsCommand(),  identityProviderCommand(),
        kmsCommand(),        sipCoreCommand(),  upstreamCommand(),     mcServerCommand(),  auditCommand(),
        reportCommand(),     inspectCommand(),  routesCommand(),       drillCommand()};
}

} // namespace muster::app
