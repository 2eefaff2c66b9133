#pragma once

#include "app/common/command_line.h"

/// The commands of `muster-radio`.
namespace muster::app {

Command runCommand();
Command showCommand();
Command talkCommand();
Command listenCommand();
Command affiliateCommand();
Command alertCommand();
Command areaCommand();
Command interSdCommand();
Command regroupCommand();
Command endRegroupCommand();

} // namespace muster::app
