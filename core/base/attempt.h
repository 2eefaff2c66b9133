#pragma once

#include "base/error.h"

#include <type_traits>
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

/// The result of `work`, or the error that it throws. Any other exception becomes `Internal`.
template <typename Work, typename Result = std::invoke_result_t<Work>>
Outcome<std::conditional_t<std::is_void_v<Result>, std::monostate, Result>> attempt(Work&& work)
{
    try {
        if constexpr (std::is_void_v<Result>) {
            work();
            return std::monostate();
        } else {
            return work();
        }
    } catch (const Error& error) {
        return error;
    } catch (const std::exception& other) {
        return Error(ErrorCode::Internal, std::string("Something unforeseen went wrong: ") + other.what() + '.');
    }
}

} // namespace muster
