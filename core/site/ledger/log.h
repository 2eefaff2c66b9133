#pragma once

#include "base/error.h"

#include <QLoggingCategory>

#include <functional>

namespace muster::site {

Q_DECLARE_LOGGING_CATEGORY(siteLog)

/// For work that nobody is waiting on: a failure goes to the log, on one line. Returns whether it succeeded.
bool logFailure(const char* activity, const std::function<void()>& work);

} // namespace muster::site
