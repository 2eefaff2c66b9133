#pragma once

#include "app/musterctl/change_command.h"

namespace muster::app {

/// `group check` and `regroup check`. After a wait it says who passed, failed or is unchecked.
ExitStatus checkRadios(const ChangeCommand& change, const QString& group);

} // namespace muster::app
