#pragma once

#include "api/private_file.h"
#include "app/common/command_line.h"
#include "model/names.h"

/// Options whose values are more than text.
namespace muster::app {

/// `--name yes|no`
Parameter yesOrNoOption(const QString& name, const QString& help);
std::optional<bool> yesOrNo(const Arguments& arguments, const QString& name);

template <NamedEnum Enum>
QStringList choicesOf()
{
    const EnumNames names = namesOf(Enum{});
    return {names.begin(), names.end()};
}

template <NamedEnum Enum>
std::optional<Enum> chosen(const Arguments& arguments, const QString& name)
{
    return arguments.has(name) ? std::optional(named<Enum>(arguments.value(name))) : std::nullopt;
}

/// What `parse` makes of an option's value. One that it refuses is a `WrongCall`.
template <typename Value>
std::optional<Value> parsed(const Arguments& arguments, const QString& name, Value (*parse)(const QString&))
{
    try {
        return arguments.has(name) ? std::optional(parse(arguments.value(name))) : std::nullopt;
    } catch (const Error& error) {
        throw Error(ErrorCode::WrongCall, name.toStdString() + ": " + error.cause(), error.hint());
    }
}

/// A file to send to the site, under its own name if that is a plain one.
api::PrivateFile fileAt(const QString& path);

/// `--new-password-file FILE`
Parameter newPasswordOption();
/// From that file, the environment, or a prompt that asks twice.
api::PrivateFile newPasswordIn(const Arguments& arguments);

} // namespace muster::app
