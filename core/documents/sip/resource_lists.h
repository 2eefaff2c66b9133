#pragma once

#include "documents/common/protection_keys.h"

#include <string>
#include <string_view>
#include <vector>

namespace muster::documents {

/// An RFC 4826 document, as the URIs of its entries. In a subscription they are XCAP paths.
struct ResourceLists {
    std::vector<std::string> uris;

    bool operator==(const ResourceLists&) const = default;
};

std::string writeResourceLists(const ResourceLists& lists, const Encryption& encryption = {});
/// Joins all lists, nested ones too. Throws `Malformed`, `TooLarge` or `CannotDecrypt`.
ResourceLists readResourceLists(std::string_view xml, const ProtectionKeys* keys = nullptr);

} // namespace muster::documents
