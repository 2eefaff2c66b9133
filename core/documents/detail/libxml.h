#pragma once

#include <libxml/tree.h>

#include <string_view>

namespace muster::documents::detail {

/// Comes before each use of libxml2. It makes the library wipe all memory that it frees, and print nothing.
void prepareLibxml();

inline std::string_view viewOf(const xmlChar* text)
{
    return text != nullptr ? reinterpret_cast<const char*>(text) : "";
}

inline const xmlChar* xmlTextOf(const char* text)
{
    return reinterpret_cast<const xmlChar*>(text);
}

} // namespace muster::documents::detail
