#pragma once

#include "model/site_state.h"
#include "store/seal.h"

namespace muster::store {

/// The recent transactions of a shared database, in order, from which each node keeps its memory up to date. Each entry
/// is sealed under the site key, and bound to its own place and to that of the entry before it.
class ReplicationLog {
public:
    /// How far a node has read. The tag shows if a database that lost its last transactions has used a number again.
    struct Place {
        qint64 number = 0;
        qint64 tag = 0;

        bool operator==(const Place&) const = default;
    };

    struct Transaction {
        /// Each has either a record to put, as `after`, or one to erase, as `before`.
        std::vector<Edit> edits;
        SealedSecrets secrets;
        Seal seal;
    };

    struct Entry {
        Place place;
        Bytes sealed;

        /// Nothing unless it was written under that key, straight after that place.
        std::optional<Transaction> open(Place previous, const SiteKey& key, const SiteState& state) const;
    };

    explicit ReplicationLog(Database& database) : m_database(database) {}

    static Entry entryAfter(Place previous, std::initializer_list<const std::vector<Edit>*> edits,
                            const SealedSecrets& secrets, const Seal& seal, const SiteKey& key, crypto::Random& random);

    Place end() const;
    /// Nothing if the log no longer has that place, and the site must be read anew.
    std::optional<std::vector<Entry>> after(Place place) const;
    /// Within a transaction, which fails if another has been there first. It wakes the others, and drops what is old.
    void append(const Entry& entry, Instant time);

private:
    Database& m_database;
};

} // namespace muster::store
