#include "app/common/command_help.h"

#include "app/common/text_table.h"

#include <ranges>

namespace muster::app {
namespace {

QStringList examplesOf(const Command& command)
{
    QStringList examples = command.examples;
    if (examples.isEmpty()) {
        for (const Command& inner : command.commands) {
            examples += examplesOf(inner).mid(0, 1);
        }
    }
    return examples;
}

QString helpSection(const QString& title, const QStringList& lines)
{
    return lines.isEmpty() ? QString() : "\n\n" + title + ":\n  " + lines.join("\n  ");
}

} // namespace

QString nameOf(const CommandPath& path)
{
    QStringList names;
    for (const Command* command : path) {
        names << command->name;
    }
    return names.join(u' ');
}

QString spellingOf(const Parameter& parameter)
{
    const QString value = parameter.choices.isEmpty() ? parameter.valueName : parameter.choices.join(u'|');
    return (parameter.name + u' ' + value).trimmed() + (parameter.takes == Parameter::Takes::Several ? "..." : "");
}

QString usageOf(const CommandPath& path)
{
    QStringList words{nameOf(path)};
    for (const Parameter& parameter : path.back()->parameters) {
        if (parameter.isRequired) {
            words << spellingOf(parameter);
        } else if (!parameter.name.startsWith(u'-')) {
            words << u'[' + spellingOf(parameter) + u']';
        }
    }
    words << (path.back()->run ? "[OPTIONS]" : "[OPTIONS] COMMAND");
    return words.join(u' ');
}

std::vector<Parameter> builtInOptions()
{
    return {flag("--help", "Show help, with examples"), flag("--version", "Show the version")};
}

QString helpFor(const CommandPath& path)
{
    const Command& command = *path.back();
    TextTable commands;
    for (const Command& inner : command.commands) {
        commands.add({inner.name, inner.summary});
    }
    TextTable positionals;
    TextTable options;
    for (const Command* level : std::views::reverse(path)) {
        for (const Parameter& parameter : level->parameters) {
            (parameter.name.startsWith(u'-') ? options : positionals).add({spellingOf(parameter), parameter.help});
        }
    }
    for (const Parameter& parameter : builtInOptions()) {
        options.add({parameter.name, parameter.help});
    }

    return command.summary + "\n\nUsage: " + usageOf(path) + helpSection("Commands", commands.lines()) +
           helpSection("Arguments", positionals.lines()) + helpSection("Options", options.lines()) +
           helpSection("Examples", examplesOf(command));
}

} // namespace muster::app
