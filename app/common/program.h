#pragma once

#include "app/common/command_line.h"
#include "app/common/output.h"
#include "app/common/passphrase.h"

#include <QCoreApplication>

#include <memory>

namespace muster::app {

QString version();

using MakeApplication = std::unique_ptr<QCoreApplication> (*)(int& argc, char** argv);

template <typename Application>
std::unique_ptr<QCoreApplication> makeApplication(int& argc, char** argv)
{
    return std::make_unique<Application>(argc, argv);
}

/// The whole of a `main`. It protects the process, raises its limit on open files, parses the command line, makes the
/// application and runs the command. `--help`, `--version` and a wrong call need no application, and so no display.
/// Whatever is thrown becomes a message on standard error and an exit status.
int runProgram(int argc, char** argv, const Command& program, MakeApplication make = makeApplication<QCoreApplication>);

} // namespace muster::app
