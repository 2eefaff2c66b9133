#include "app/common/program.h"

#include "app/common/command_help.h"
#include "base/attempt.h"
#include "platform/process.h"

namespace muster::app {
namespace {

ExitStatus parseAndRun(int argc, char** argv, const Command& program, MakeApplication make)
{
    QStringList words;
    for (int index = 1; index < argc; ++index) {
        words << QString::fromUtf8(argv[index]);
    }
    // The next two options serve shell completion and the build, so `--help` does not list them.
    if (words.value(0) == "__complete") {
        printLines(completionsFor(program, words.mid(1)));
        return ExitStatus::Done;
    }
    if (words.value(0) == "__manual") {
        printLines(manualFor(program, version()));
        return ExitStatus::Done;
    }
    const ParsedCommand invocation = parseCommandLine(program, version(), words);
    if (invocation.command == nullptr) {
        printLines(invocation.text.split(u'\n'));
        return ExitStatus::Done;
    }

    // Qt would take some of our values for options of its own.
    int onlyTheName = std::min(argc, 1);
    const auto application = make(onlyTheName, argv);
    QCoreApplication::setApplicationName(program.name);
    QCoreApplication::setApplicationVersion(version());
    return invocation.command->run(invocation.arguments);
}

} // namespace

QString version()
{
    return MUSTER_VERSION;
}

int runProgram(int argc, char** argv, const Command& program, MakeApplication make)
{
    platform::protectProcess();
    platform::raiseOpenFileLimit();

    const Outcome<ExitStatus> outcome = attempt([&] { return parseAndRun(argc, argv, program, make); });
    if (outcome.ok()) {
        return static_cast<int>(outcome.value());
    }
    const Error& error = outcome.error();
    // If the error's cause has several lines, its hint starts a new line.
    const char* joint = error.cause().find('\n') == std::string::npos ? " " : "\n";
    printMessage((program.name + ": " + QString::fromStdString(error.cause() + joint + error.hint())).trimmed());
    return static_cast<int>(error.code() == ErrorCode::WrongCall ? ExitStatus::WrongCall : ExitStatus::Failed);
}

} // namespace muster::app
