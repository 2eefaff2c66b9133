#pragma once

#include "base/outcome.h"

#include <type_traits>

namespace muster {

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
