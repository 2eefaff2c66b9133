#pragma once

#include "app/common/command_line.h"

namespace muster::app {

/// The part of a manual page that a program's definition gives, in man(7) macros: from the title to the examples.
/// The build appends the rest, from installer/man.
QStringList manualFor(const Command& program, const QString& version);

} // namespace muster::app
