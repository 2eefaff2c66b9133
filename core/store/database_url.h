#pragma once

#include <QString>

namespace muster::store {

bool isDatabaseUrl(const QString& place);

/// Throws `InvalidValue` unless it is a `postgresql://` URL that can be read. The error does not repeat it.
void checkDatabaseUrl(const QString& url);

/// For people and logs: "db.example.org:5432/muster", with no password.
QString shownDatabaseUrl(const QString& url);

} // namespace muster::store
