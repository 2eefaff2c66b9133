#pragma once

#include "store/database.h"
#include "store/site_key.h"

namespace muster::store {

/// The last row of a chain, in which each row carries a keyed hash of itself and of the row before.
struct ChainEnd {
    qint64 number = 0;
    Bytes link;

    bool operator==(const ChainEnd&) const = default;
};

/// The ends of the site's two chains. One seal covers both, so neither can be cut off or put back by itself.
struct ChainHeads {
    ChainEnd audit;
    ChainEnd custody;
};

struct ChainVerdict {
    qint64 rows = 0;
    /// A sentence; empty if the chain is intact.
    QString problem;
};

/// Checks one chain's links in order. Each is under the site key of its time, and none under an earlier key than the
/// link before it. Whoever knows an earlier key still cannot change that part, since the next link covers its end.
class LinkCheck {
public:
    explicit LinkCheck(const SiteKey& key) : m_key(key), m_keysLeft(key.predecessors() + 1) {}

    /// Once this has been false, it stays so.
    bool holds(ByteView link, ByteView content);

private:
    const SiteKey& m_key;
    std::size_t m_keysLeft;
};

/// Nothing if the seal does not hold.
std::optional<ChainHeads> loadChainHeads(Database& database, const SiteKey& key);
/// What to append to. Chaining on from heads that somebody has moved would hide the cut, so these then have no links:
/// the break stays in the chains, where `audit verify` finds it, and the site keeps working.
ChainHeads chainHeadsToContinue(Database& database, const SiteKey& key);
/// Within a transaction, drops whatever somebody has added beyond these ends, and has the chains go on from there. A
/// break before them stays, where `audit verify` finds it.
void cutChainsTo(Database& database, const SiteKey& key, qint64 auditRows, qint64 custodyEntries);
/// Within the transaction that appends.
void saveChainHeads(Database& database, const SiteKey& key, ChainHeads heads);

} // namespace muster::store
