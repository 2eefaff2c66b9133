#pragma once

#include "base/outcome.h"

#include <type_traits>

namespace muster {

/// The result of `work`, or the error that it throws. Any other exception becomes `Internal`.
template <typename Work>
Outcome<std::invoke_result_t<Work>> attempt(Work&& work)
{
    try {
        return work();
    } catch (const Error& error) {
        return error;
    } catch (const std::exception& other) {
        return Error(ErrorCode::Internal, std::string("Something unforeseen went wrong: ") + other.what() + '.');
    }
}

} // namespace muster
