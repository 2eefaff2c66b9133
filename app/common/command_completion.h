#pragma once

#include "app/common/command_line.h"

namespace muster::app {

/// What may stand for the last of `words`, which is being typed and may be empty; `words` lacks the program's name.
/// The scripts in installer/completion read the answer: a line that says `files`, `folders` or `words`, and after
/// `words` a line for each candidate, with a space before its description if it has one.
QStringList completionsFor(const Command& program, const QStringList& words);

} // namespace muster::app
