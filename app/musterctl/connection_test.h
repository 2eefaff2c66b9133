#pragma once

#include "api/connection_test.h"
#include "app/common/command_line.h"

namespace muster::app {

/// For a `set` that tests before it saves.
Parameter noTestFlag();

/// Each step on a line, or the JSON. The status is that of the test.
ExitStatus printTest(const Arguments& arguments, const api::ConnectionTest& test);

} // namespace muster::app
