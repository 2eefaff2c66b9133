#pragma once

#include <QHash>
#include <QStringList>

#include <functional>
#include <optional>
#include <vector>

namespace muster::app {

enum class ExitStatus { Done = 0, Failed = 1, WrongCall = 2, WaitRanOut = 3 };

/// An option, named like `--site`, or a positional argument, named like `FILE`. Made by the functions below.
struct Parameter {
    enum class Takes { Nothing, One, OneEachTime, Several };

    QString name;
    QString valueName;
    QString help;
    Takes takes = Takes::One;
    bool isRequired = false;
    /// If not empty, the only values allowed.
    QStringList choices;

    Parameter required() const;
    Parameter optional() const;
    Parameter oneOf(const QStringList& values) const;
};

/// `--json`
Parameter flag(const QString& name, const QString& help);
/// `--site DIR`
Parameter option(const QString& name, const QString& valueName, const QString& help);
/// `--service A --service B`
Parameter repeatedOption(const QString& name, const QString& valueName, const QString& help);
/// `--users A B C`
Parameter listOption(const QString& name, const QString& valueName, const QString& help);
/// `FILE`, required.
Parameter argument(const QString& name, const QString& help);
/// `PATH...`, at least one.
Parameter argumentList(const QString& name, const QString& help);

/// What was given, by the names of the parameters.
class Arguments {
public:
    void add(const QString& name, const QStringList& values) { m_values[name] += values; }

    bool has(const QString& name) const { return m_values.contains(name); }
    /// Empty if not given.
    QString value(const QString& name) const { return values(name).value(0); }
    std::optional<QString> valueIfGiven(const QString& name) const;
    QStringList values(const QString& name) const { return m_values.value(name); }
    /// Throws `WrongCall` unless the value is a whole number within the bounds.
    std::optional<int> integer(const QString& name, int least, int most) const;

private:
    QHash<QString, QStringList> m_values;
};

/// A program, or one of its commands. It has either `run` or `commands`. The options of a command that has commands
/// are accepted anywhere after its name.
struct Command {
    QString name;
    QString summary;
    std::vector<Parameter> parameters;
    /// Whole command lines, for `--help`. A command that has none shows the first of each of its commands.
    QStringList examples;
    std::function<ExitStatus(const Arguments&)> run;
    std::vector<Command> commands;
};

struct ParsedCommand {
    const Command* command = nullptr;
    Arguments arguments;
    /// The answer to `--help` or `--version`, in which case there is no command.
    QString text;
};

/// `words` lacks the program's own name. Throws `WrongCall`.
ParsedCommand parseCommandLine(const Command& program, const QString& version, const QStringList& words);

} // namespace muster::app
