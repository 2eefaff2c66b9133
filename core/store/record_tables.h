#pragma once

#include "model/site_state.h"
#include "store/database.h"

/// A table for each kind of record.
namespace muster::store {

/// Throws `Storage` if records refer to others that are not there.
void loadRecords(Database& database, SiteState& state);

bool hasItsReferences(const SiteState& state, const Record& record);

// `kind` is the position of a record's type in `Record`.

/// Who is connected to which node is stored only where other nodes must know it.
bool isKeptBy(const Database& database, std::size_t kind);
QString tableOf(std::size_t kind);
/// How many of the first columns make up the primary key.
qsizetype keyColumnsOf(std::size_t kind);
const QVariantList& defaultValuesOf(std::size_t kind);

/// Only for `RecordWriter`, which says what the tag is.
void saveRow(Database& database, std::size_t kind, QVariantList values, qint64 tag);
void eraseRow(Database& database, std::size_t kind, const QVariantList& values);
void forEachRow(Database& database, std::size_t kind, const std::function<void(const QVariantList&, qint64 tag)>& take);

/// A record as its columns, and back.
QVariantList valuesOf(const Record& record);
Record recordFrom(std::size_t kind, const QVariantList& values, const SiteState& state);
/// A record for the custody record, as CBOR: its kind, and then its columns. Those that a later version has added keep
/// their defaults on reading. `unpackRecord` throws `Storage`.
std::string packRecord(const Record& record);
Record unpackRecord(std::string_view packed);
/// The same for all versions of one record, and for no other.
QString rowNameOf(const Record& record);

} // namespace muster::store
