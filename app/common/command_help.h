#pragma once

#include "app/common/command_line.h"

namespace muster::app {

/// From the program down to one of its commands.
using CommandPath = std::vector<const Command*>;

/// "musterctl group add"
QString nameOf(const CommandPath& path);
/// "--out DIR", "USER..."
QString spellingOf(const Parameter& parameter);
/// "musterctl group add GROUP USER... [OPTIONS]"
QString usageOf(const CommandPath& path);
/// `--help` and `--version`, which every command takes.
std::vector<Parameter> builtInOptions();
/// What `--help` prints.
QString helpFor(const CommandPath& path);

/// The part of a manual page that a program's definition gives, in man(7) macros: from the title to the examples.
/// The build appends the rest, from installer/man.
QStringList manualFor(const Command& program, const QString& version);

/// What may stand for the last of `words`, which is being typed and may be empty; `words` lacks the program's name.
/// The scripts in installer/completion read the answer: a line that says `files`, `folders` or `words`, and after
/// `words` a line for each candidate, with a space before its description if it has one.
QStringList completionsFor(const Command& program, const QStringList& words);

} // namespace muster::app
