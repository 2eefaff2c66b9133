#pragma once

#include "base/error.h"

#include <openssl/err.h>

#include <memory>

namespace muster::crypto::detail {

template <auto Free>
struct FreeWith {
    template <typename Object>
    void operator()(Object* object) const
    {
        Free(object);
    }
};

template <typename Object, auto Free>
using Owned = std::unique_ptr<Object, FreeWith<Free>>;

/// For a call that may fail on bad input. It empties the thread's error queue, which TLS reads too.
inline bool succeeded(int result)
{
    if (result <= 0) {
        ERR_clear_error();
    }
    return result > 0;
}

/// For a call that fails only when memory runs out or the installation is broken.
inline void require(int result)
{
    if (!succeeded(result)) {
        throw Error(ErrorCode::Internal, "OpenSSL could not finish a calculation.",
                    "Check that there is free memory, and that OpenSSL's default provider is enabled.");
    }
}

template <typename Object>
Object* require(Object* object)
{
    require(object != nullptr ? 1 : 0);
    return object;
}

} // namespace muster::crypto::detail
