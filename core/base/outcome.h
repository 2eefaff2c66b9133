#pragma once

#include "base/error.h"

#include <utility>
#include <variant>

namespace muster {

/// What asynchronous work hands to its callback: the value, or the error that would have been thrown.
template <typename Value>
class Outcome {
public:
    Outcome(Value value) : m_content(std::move(value)) {}
    Outcome(Error error) : m_content(std::move(error)) {}

    bool ok() const { return m_content.index() == 0; }
    /// Throws the error, if there is one.
    const Value& value() const
    {
        if (!ok()) {
            throw Error(error());
        }
        return std::get<0>(m_content);
    }
    /// Only if not `ok()`.
    const Error& error() const { return std::get<1>(m_content); }

private:
    std::variant<Value, Error> m_content;
};

} // namespace muster
