#pragma once

#include "model/site_state.h"
#include "store/seal.h"

/// The records and secrets of a site as one authenticated set: a row that is changed, added, removed or put back from
/// an older copy shows against the `Seal`.
namespace muster::store {

/// All of a site that is kept in memory.
struct SiteRecords {
    SiteState state;
    SealedSecrets secrets;
    Seal seal;
};

/// Within a transaction, writes rows and keeps a seal in step with them. The caller saves the seal.
class RecordWriter {
public:
    RecordWriter(Database& database, const SiteKey& key, Seal& seal);

    void save(const Edit& edit);
    /// Either may be empty, for none.
    void saveSecret(const QString& name, ByteView before, ByteView after);
    /// In place of whatever the tables hold.
    void saveAll(const SiteState& state, const SealedSecrets& secrets);

private:
    Database& m_database;
    crypto::RepeatedHmac m_hash;
    Seal& m_seal;
};

/// Within one moment's reading. `key` is called once the rows are read, so that it can be unwrapped meanwhile. Throws
/// `Altered`, and says what differs.
SiteRecords readSealedRecords(Database& database, const std::function<SiteKey()>& key);

/// What is left without the rows that the site cannot have written, and those that depend on them.
struct Salvage {
    SiteRecords records;
    /// Sentences. Empty if nothing differs.
    QStringList differences;
    /// A row of these tables was removed or put back, and it is not known which.
    QStringList doubtedTables;

    /// The differences, as far as they are worth reading in one go.
    QString summary() const;
};

/// Within one moment's reading. Throws `Altered` if the seal itself does not hold.
Salvage salvageRecords(Database& database, const SiteKey& key);

/// Within a transaction, seals the records of a new site, or of a release that had no seal. Does nothing if there is a
/// seal. Throws `Altered` for a database that has had one.
void sealFirstTime(Database& database, const SiteKey& key, crypto::Random& random);

} // namespace muster::store
