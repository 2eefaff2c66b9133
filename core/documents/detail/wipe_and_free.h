#pragma once

#include "crypto/secret.h"

#include <malloc.h>

#include <cstdlib>

namespace muster::documents::detail {

/// Stands in for `free` in a library that handles secrets. The block's size is asked of the C library, and not kept in
/// a header: cjose hands jansson's blocks to `free`, and a desktop's plug-in may have used libxml2 before we did.
inline void wipeAndFree(void* block)
{
    crypto::wipe({static_cast<std::uint8_t*>(block), malloc_usable_size(block)});
    std::free(block); // NOLINT(cppcoreguidelines-no-malloc)
}

} // namespace muster::documents::detail
