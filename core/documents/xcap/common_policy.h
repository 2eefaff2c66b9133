#pragma once

#include <string_view>

namespace muster::documents::detail {

/// The rules of RFC 4745, in which group documents and user profiles grant rights.
inline constexpr std::string_view commonPolicyNamespace = "urn:ietf:params:xml:ns:common-policy";

} // namespace muster::documents::detail
