#pragma once

#include "api/requests/site_requests.h"
#include "api/requests/user_requests.h"
#include "app/common/command_line.h"

/// `user exposure`, `user lock-out` and `user reinstate`.
namespace muster::app {

/// A sentence, and a table of the keys.
QStringList describeExposure(const api::ExposureView& exposure);
/// A sentence, and a table of the stragglers.
QStringList describeProgress(const api::Progress& progress);

ExitStatus showExposure(const Arguments& arguments);
ExitStatus lockOutUser(const Arguments& arguments);
ExitStatus reinstateUser(const Arguments& arguments);

} // namespace muster::app
