// The only file that sees CLI11, which takes long to compile.

#include "app/common/command_help.h"
#include "model/text.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <ranges>

namespace muster::app {
namespace {

// CLI11 would read a name such as "[Reserve]" as a list, so a leading bracket is hidden behind this.
constexpr char bracketGuard = '\x01';

QString unguarded(const std::string& word)
{
    return QString::fromStdString(word.starts_with(bracketGuard) ? word.substr(1) : word);
}

void declareParameter(CLI::App& parser, const Parameter& parameter)
{
    const std::string name = parameter.name.toStdString();
    if (parameter.takes == Parameter::Takes::Nothing) {
        parser.add_flag(name)->disable_flag_override();
        return;
    }
    CLI::Option* declared = parser.add_option(name)->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    if (parameter.takes == Parameter::Takes::Several) {
        declared->expected(1, -1)->allow_extra_args();
    }
}

void declareCommand(CLI::App& parser, const Command& command, std::vector<Parameter> parameters)
{
    parser.set_help_flag();
    parser.add_flag("-h,--help");
    parser.add_flag("--version");
    parser.allow_extras()->allow_windows_style_options(false)->require_subcommand(0, 1);
    parameters.insert(parameters.end(), command.parameters.begin(), command.parameters.end());
    for (const Parameter& parameter : parameters) {
        declareParameter(parser, parameter);
    }
    for (const Command& inner : command.commands) {
        declareCommand(*parser.add_subcommand(inner.name.toStdString()), inner, parameters);
    }
}

struct ParsedLine {
    CommandPath path;
    std::vector<Parameter> parameters;
    Arguments arguments;
    QStringList strays;
    bool wantsHelp = false;
    bool wantsVersion = false;
};

void collect(const CLI::App& parser, const Command& command, ParsedLine& line)
{
    line.path.push_back(&command);
    line.parameters.insert(line.parameters.end(), command.parameters.begin(), command.parameters.end());
    line.wantsHelp |= parser.count("--help") > 0;
    line.wantsVersion |= parser.count("--version") > 0;
    for (const Parameter& parameter : line.parameters) {
        for (const std::string& value : parser.get_option(parameter.name.toStdString())->results()) {
            line.arguments.add(parameter.name, {unguarded(value)});
        }
    }
    for (const std::string& word : parser.remaining()) {
        if (word != "--") {
            line.strays << unguarded(word);
        }
    }
    for (const Command& inner : command.commands) {
        if (const CLI::App* innerParser = parser.get_subcommand(inner.name.toStdString()); innerParser->parsed()) {
            collect(*innerParser, inner, line);
        }
    }
}

[[noreturn]] void refuseLine(const ParsedLine& line, const QString& cause)
{
    fail(ErrorCode::WrongCall, cause, QString("See `%1 --help`.").arg(nameOf(line.path)));
}

void checkCommand(const ParsedLine& line)
{
    const Command& command = *line.path.back();
    if (!line.strays.isEmpty()) {
        const QString& stray = line.strays.first();
        if (stray.startsWith(u'-')) {
            refuseLine(line, QString("There is no option %1.").arg(quoted(stray.section(u'=', 0, 0))));
        }
        refuseLine(line, command.run ? quoted(stray) + " is one argument too many; a name with spaces needs quotes."
                                     : QString("There is no command %1.").arg(quoted(stray)));
    }
    if (!command.run) {
        QStringList names;
        for (const Command& inner : command.commands) {
            names << inner.name;
        }
        refuseLine(line, QString("A command is needed: %1.").arg(names.join(", ")));
    }
}

void checkParameter(const ParsedLine& line, const Parameter& parameter)
{
    const QStringList values = line.arguments.values(parameter.name);
    if (values.isEmpty() && parameter.isRequired) {
        refuseLine(line, spellingOf(parameter) + " is missing.");
    }
    if (values.size() > 1 && parameter.takes == Parameter::Takes::One) {
        refuseLine(line, parameter.name + " is given more than once.");
    }
    for (const QString& value : values) {
        // CLI11 takes whatever follows an option as its value.
        if (parameter.name.startsWith(u'-') && value.startsWith("--")) {
            refuseLine(line, QString("%1 lacks its %2.").arg(parameter.name, parameter.valueName));
        }
        if (!parameter.choices.isEmpty() && !parameter.choices.contains(value)) {
            refuseLine(line, QString("%1 takes one of %2, not %3.")
                                 .arg(parameter.name, parameter.choices.join(", "), quoted(value)));
        }
    }
}

} // namespace

ParsedCommand parseCommandLine(const Command& program, const QString& version, const QStringList& words)
{
    CLI::App parser;
    declareCommand(parser, program, {});

    std::vector<std::string> lastFirst;
    for (const QString& word : std::views::reverse(words)) {
        lastFirst.push_back((word.startsWith(u'[') ? QChar(bracketGuard) + word : word).toStdString());
    }
    QString complaint;
    try {
        parser.parse(lastFirst);
    } catch (const CLI::ParseError& error) {
        complaint = QString::fromUtf8(error.what());
    }

    ParsedLine line;
    collect(parser, program, line);
    if (line.wantsHelp) {
        return {.text = helpFor(line.path)};
    }
    if (line.wantsVersion) {
        return {.text = program.name + u' ' + version};
    }
    if (!complaint.isEmpty()) {
        const QString name = complaint.section(u':', 0, 0);
        const auto found = std::ranges::find(line.parameters, name, &Parameter::name);
        refuseLine(line, found == line.parameters.end() ? complaint + u'.'
                                                        : QString("%1 lacks its %2.").arg(name, found->valueName));
    }
    checkCommand(line);
    for (const Parameter& parameter : line.parameters) {
        checkParameter(line, parameter);
    }
    return {line.path.back(), line.arguments, {}};
}

} // namespace muster::app
