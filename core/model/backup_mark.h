#pragma once

#include <string_view>

namespace muster {

/// How a backup of any version starts.
inline constexpr std::string_view backupMark = "MUSTER-BACKUP\n";

} // namespace muster
