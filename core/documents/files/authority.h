#pragma once

#include <string_view>

namespace muster::documents {

/// Where a site's HTTPS server gives its present TLS authority, as PEM, to anybody.
inline constexpr std::string_view authorityPath = "/ca.pem";

} // namespace muster::documents
