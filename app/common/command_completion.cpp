#include "app/common/command_completion.h"

#include "app/common/command_help.h"

#include <algorithm>

namespace muster::app {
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
    /// Those that are still to be given.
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
