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

} // namespace muster::app
