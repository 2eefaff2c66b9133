#pragma once

#include <QString>

namespace muster {

/// The order in which people expect names: letter case aside, and "Engine 2" before "Engine 10".
bool comesBefore(const QString& a, const QString& b);

} // namespace muster
