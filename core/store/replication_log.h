#pragma once

#include "model/site_state.h"
#include "store/database.h"

namespace muster::store {

/// The recent transactions of a shared database, in order, from which each node keeps its memory up to date. An entry
/// has the records that were put or erased, and never a secret.
class ReplicationLog {
public:
    /// How far a node has read. The tag shows if a database that lost its last transactions has used a number again.
    struct Place {
        qint64 number = 0;
        qint64 tag = 0;

        bool operator==(const Place&) const = default;
    };

    struct Entry {
        Place place;
        QByteArray content;

        /// Each has either a record to put, as `after`, or one to erase, as `before`.
        std::vector<Edit> edits(const SiteState& state) const;
    };

    explicit ReplicationLog(Database& database) : m_database(database) {}

    Place end() const;
    /// Nothing if the log no longer has that place, and the site must be read anew.
    std::optional<std::vector<Entry>> after(Place place) const;
    /// Within a transaction, which fails if another has been there first. It wakes the others, and drops what is old.
    void append(Place place, Instant time, std::initializer_list<const std::vector<Edit>*> edits);

private:
    Database& m_database;
};

} // namespace muster::store
