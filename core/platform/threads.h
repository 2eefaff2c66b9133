#pragma once

#include <string>

namespace muster::platform {

/// Those that this process may use.
int processorCount();
/// For debuggers and `top`.
void nameThisThread(const std::string& name);

} // namespace muster::platform
