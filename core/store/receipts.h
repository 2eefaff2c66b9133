#pragma once

#include "base/clock.h"
#include "store/database.h"

#include <QJsonObject>

#include <optional>

namespace muster::store {

/// The answers to the changes of the last day, by the IDs that their callers gave them.

/// Within the transaction of the change.
void saveReceipt(Database& database, const QString& id, Instant time, const QJsonObject& answer);
std::optional<QJsonObject> loadReceipt(Database& database, const QString& id);

} // namespace muster::store
