#include "documents/detail/libxml.h"

#include "documents/detail/wipe_and_free.h"

#include <libxml/parser.h>
#include <malloc.h>

#include <cstdlib>
#include <cstring>
#include <mutex>

namespace muster::documents::detail {
namespace {

void* resizeXmlBlock(void* block, std::size_t size)
{
    if (block == nullptr) {
        return std::malloc(size);
    }
    const std::size_t held = malloc_usable_size(block);
    if (size <= held) {
        return block;
    }
    void* larger = std::malloc(std::max(size, 2 * held));
    if (larger != nullptr) {
        std::memcpy(larger, block, held);
        wipeAndFree(block);
    }
    return larger;
}

} // namespace

void prepareLibxml()
{
    static std::once_flag once;
    std::call_once(once, [] {
        xmlMemSetup(wipeAndFree, std::malloc, resizeXmlBlock, strdup);
        xmlInitParser();
    });
    // Each thread has its own handler. The default one prints the faulty line, which may hold a key.
    xmlSetStructuredErrorFunc(nullptr, [](void* /*context*/, auto* /*error*/) {});
}

} // namespace muster::documents::detail
