#pragma once

#include "model/site_state.h"
#include "store/database.h"

/// A table for each kind of record.
namespace muster::store {

/// Throws `Storage` if records refer to others that are not there.
void loadRecords(Database& database, SiteState& state);

/// Within a transaction.
void saveEdit(Database& database, const Edit& edit);

/// Who is connected to which node is stored only where other nodes must know it.
bool isKeptBy(const Database& database, const Edit& edit);

/// A record as its columns, and back. `kind` is its position in `Record`.
QVariantList valuesOf(const Record& record);
Record recordFrom(std::size_t kind, const QVariantList& values, const SiteState& state);
/// A record for the custody record, as CBOR: its kind, and then its columns. Those that a later version has added keep
/// their defaults on reading. `unpackRecord` throws `Storage`.
std::string packRecord(const Record& record);
Record unpackRecord(std::string_view packed);
/// The same for all versions of one record, and for no other.
QString rowNameOf(const Record& record);

/// The last number that was given out under this name, or 0.
qint64 loadCounter(Database& database, const QString& name);
void saveCounter(Database& database, const QString& name, qint64 value);

} // namespace muster::store
