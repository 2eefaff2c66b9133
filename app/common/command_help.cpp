#include "app/common/command_help.h"

#include "app/common/output.h"

#include <algorithm>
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

namespace {

// Hyphens and quotes stay those of the keyboard, so that an example can be pasted.
QString asRoff(const QString& text)
{
    QString roff = text.startsWith(u'.') ? "\\&" : "";
    for (const char32_t character : text.toUcs4()) {
        switch (character) {
        case '\\': roff += "\\e"; break;
        case '-': roff += "\\-"; break;
        case '\'': roff += "\\(aq"; break;
        case '"': roff += "\\(dq"; break;
        case '`': roff += "\\(ga"; break;
        case '~': roff += "\\(ti"; break;
        default:
            roff += character < 0x80 ? QString(QChar(character))
                                     : "\\[u" + QString::number(character, 16).toUpper().rightJustified(4, u'0') + u']';
        }
    }
    return roff;
}

QStringList roffParameters(const std::vector<Parameter>& parameters)
{
    QStringList lines;
    for (const Parameter& parameter : parameters) {
        lines << ".TP" << ".B " + asRoff(spellingOf(parameter)) << asRoff(parameter.help);
    }
    return lines;
}

QStringList roffExamples(const QStringList& examples)
{
    if (examples.isEmpty()) {
        return {};
    }
    QStringList lines{".EX"};
    for (const QString& example : examples) {
        lines << "$ " + asRoff(example);
    }
    return lines << ".EE";
}

QStringList roffCommands(const CommandPath& parent)
{
    QStringList lines;
    for (const Command& command : parent.back()->commands) {
        CommandPath path = parent;
        path.push_back(&command);
        lines << ".SS " + asRoff(usageOf(path)) << asRoff(command.summary) + u'.' << roffParameters(command.parameters);
        if (!command.examples.isEmpty()) {
            lines << ".PP" << roffExamples(command.examples);
        }
        lines << roffCommands(path);
    }
    return lines;
}

} // namespace

QStringList manualFor(const Command& program, const QString& version)
{
    QStringList lines{
        QString(R"(.TH %1 1 "" "Muster %2" "Muster Manual")").arg(asRoff(program.name.toUpper()), version), ".nr HY 0",
        ".ad l"};
    lines << ".SH NAME" << asRoff(program.name) + " \\- " + asRoff(program.summary);
    lines << ".SH SYNOPSIS" << ".B " + asRoff(usageOf({&program}));
    lines << ".SH OPTIONS" << roffParameters(program.parameters) << roffParameters(builtInOptions());
    if (!program.commands.empty()) {
        lines << ".SH COMMANDS" << roffCommands({&program});
    }
    if (!program.examples.isEmpty()) {
        lines << ".SH EXAMPLES" << roffExamples(program.examples);
    }
    return lines;
}

namespace {

/// Follows a command line that is not finished, and so cannot be parsed.
class UnfinishedLine {
public:
    explicit UnfinishedLine(const Command& program) { enter(program); }

    void take(const QString& word)
    {
        if (isValue(word)) {
            m_awaited = m_awaited->takes == Parameter::Takes::Several ? m_awaited : nullptr;
        } else if (word.startsWith(u'-')) {
            const Parameter* named = optionNamed(word);
            m_awaited = named != nullptr && named->takes != Parameter::Takes::Nothing ? named : nullptr;
        } else if (const auto inner = std::ranges::find(m_command->commands, word, &Command::name);
                   inner != m_command->commands.end()) {
            enter(*inner);
        } else if (!m_positionals.isEmpty() && m_positionals.first()->takes != Parameter::Takes::Several) {
            m_positionals.removeFirst();
        }
    }

    QStringList complete(const QString& word) const
    {
        if (isValue(word)) {
            return valuesOf(*m_awaited, word);
        }
        if (const Parameter* named = optionNamed(word.section(u'=', 0, 0)); named != nullptr && word.contains(u'=')) {
            return valuesOf(*named, word.section(u'=', 1));
        }
        if (word.startsWith(u'-') || (m_command->commands.empty() && m_positionals.isEmpty())) {
            return options(word);
        }
        return m_positionals.isEmpty() ? commands(word) : valuesOf(*m_positionals.first(), word);
    }

private:
    void enter(const Command& command)
    {
        m_command = &command;
        for (const Parameter& parameter : command.parameters) {
            (parameter.name.startsWith(u'-') ? m_options : m_positionals) << &parameter;
        }
    }

    bool isValue(const QString& word) const { return m_awaited != nullptr && !word.startsWith(u'-'); }

    const Parameter* optionNamed(const QString& name) const
    {
        const auto found = std::ranges::find(m_options, name, &Parameter::name);
        return found == m_options.end() ? nullptr : *found;
    }

    QStringList options(const QString& start) const
    {
        QStringList candidates;
        for (const Parameter* known : m_options) {
            candidates << known->name + u' ' + known->help;
        }
        for (const Parameter& known : builtInOptions()) {
            candidates << known.name + u' ' + known.help;
        }
        return wordsAmong(candidates, start);
    }

    QStringList commands(const QString& start) const
    {
        QStringList candidates;
        for (const Command& inner : m_command->commands) {
            candidates << inner.name + u' ' + inner.summary;
        }
        return wordsAmong(candidates, start);
    }

    static QStringList valuesOf(const Parameter& parameter, const QString& start)
    {
        const QString& kind = parameter.valueName.isEmpty() ? parameter.name : parameter.valueName;
        if (kind == "DIR") {
            return {"folders"};
        }
        // A name such as CERT.xml stands for a file too.
        if (kind == "FILE" || kind == "PATH" || kind.contains(u'.')) {
            return {"files"};
        }
        return wordsAmong(parameter.choices, start);
    }

    static QStringList wordsAmong(QStringList candidates, const QString& start)
    {
        candidates.removeIf([&start](const QString& candidate) { return !candidate.startsWith(start); });
        candidates.prepend("words");
        return candidates;
    }

    const Command* m_command = nullptr;
    QList<const Parameter*> m_options;
    /// The positional arguments that are still to be given.
    QList<const Parameter*> m_positionals;
    /// The option whose value comes next.
    const Parameter* m_awaited = nullptr;
};

} // namespace

QStringList completionsFor(const Command& program, const QStringList& words)
{
    UnfinishedLine line(program);
    for (qsizetype index = 0; index + 1 < words.size(); ++index) {
        line.take(words[index]);
    }
    return line.complete(words.value(words.size() - 1));
}

} // namespace muster::app
