#pragma once

#include "model/text.h"

#include <span>

namespace muster {

/// An enum that is stored or shown has one name for each value, the same in SQL, JSON and on the command line. It
/// offers them, in the order of its values, through an overload of `namesOf`.
using EnumNames = std::span<const char* const>;

template <typename Enum>
concept NamedEnum = requires(Enum value) { namesOf(value); };

template <NamedEnum Enum>
QString nameOf(Enum value)
{
    return QString::fromLatin1(namesOf(value)[static_cast<std::size_t>(value)]);
}

/// The position of `name`. Throws `InvalidValue`, listing the choices.
std::size_t indexOfName(EnumNames names, const QString& name);

template <NamedEnum Enum>
Enum named(const QString& name)
{
    return static_cast<Enum>(indexOfName(namesOf(Enum{}), name));
}

} // namespace muster
