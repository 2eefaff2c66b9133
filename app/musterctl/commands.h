#pragma once

#include "app/common/command_line.h"

/// One for each of musterctl's first words.
namespace muster::app {

Command siteCommand();
Command importCommand();
Command userCommand();
Command groupCommand();
Command regroupCommand();
Command planCommand();
Command keyCommand();
Command emergencyCommand();
Command alertCommand();
Command auditCommand();
Command inspectCommand();
Command drillCommand();

} // namespace muster::app
