#include "app/common/command_manual.h"

#include "app/common/command_help.h"

namespace muster::app {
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

} // namespace muster::app
