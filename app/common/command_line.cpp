#include "app/common/command_line.h"

#include "model/text.h"

namespace muster::app {

Parameter Parameter::required() const
{
    Parameter changed = *this;
    changed.isRequired = true;
    return changed;
}

Parameter Parameter::optional() const
{
    Parameter changed = *this;
    changed.isRequired = false;
    return changed;
}

Parameter Parameter::oneOf(const QStringList& values) const
{
    Parameter changed = *this;
    changed.choices = values;
    return changed;
}

Parameter flag(const QString& name, const QString& help)
{
    return {name, {}, help, Parameter::Takes::Nothing};
}

Parameter option(const QString& name, const QString& valueName, const QString& help)
{
    return {name, valueName, help, Parameter::Takes::One};
}

Parameter repeatedOption(const QString& name, const QString& valueName, const QString& help)
{
    return {name, valueName, help, Parameter::Takes::OneEachTime};
}

Parameter listOption(const QString& name, const QString& valueName, const QString& help)
{
    return {name, valueName, help, Parameter::Takes::Several};
}

Parameter argument(const QString& name, const QString& help)
{
    return {name, {}, help, Parameter::Takes::One, true};
}

Parameter argumentList(const QString& name, const QString& help)
{
    return {name, {}, help, Parameter::Takes::Several, true};
}

std::optional<QString> Arguments::valueIfGiven(const QString& name) const
{
    return has(name) ? std::optional(value(name)) : std::nullopt;
}

std::optional<int> Arguments::integer(const QString& name, int least, int most) const
{
    if (!has(name)) {
        return std::nullopt;
    }
    bool isNumber = false;
    const int number = value(name).toInt(&isNumber);
    if (!isNumber || number < least || number > most) {
        fail(ErrorCode::WrongCall, QString("%1 takes a whole number from %2 to %3, not %4.")
                                       .arg(name, QString::number(least), QString::number(most), quoted(value(name))));
    }
    return number;
}

} // namespace muster::app
