#pragma once

#include "app/musterctl/change.h"

namespace muster::app {

/// `group check` and `regroup check`. After a wait it says who passed, failed or is unchecked.
ExitStatus checkRadios(const Change& change, const QString& group);

} // namespace muster::app
