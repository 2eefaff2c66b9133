#pragma once

#include "base/clock.h"

#include <QString>

namespace muster::bench {

/// Writes into a stopped site on SQLite the records of so many months of service up to now, and leaves every radio
/// confirmed. Each month every key is rotated. Each day has 50 regroups, every radio comes and goes once, and there are
/// 100 lock-outs a quarter. The rows are the site's own, but no key has a secret, so no radio can be served afterwards.
void writePastMonths(const QString& folder, const char* passphrase, int months);

} // namespace muster::bench
