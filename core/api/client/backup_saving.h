#pragma once

#include "api/private_file.h"

namespace muster::api {

/// Throws `File` or `AlreadyExists` unless a backup can be written there. It replaces nothing but another backup.
void requireRoomForBackup(const QString& path);
/// Writes it whole or not at all, and reads it back.
void saveBackup(const PrivateFile& backup, const QString& path);

} // namespace muster::api
