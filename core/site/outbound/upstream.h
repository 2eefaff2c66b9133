#pragma once

#include "site/ledger/change.h"
#include "site/ledger/ledger.h"
#include "site/outbound/upstream_exchange.h"

#include <deque>

namespace muster::site {

/// The vault's row with the account file, as it was given. It is there while an upstream server is set.
inline constexpr const char* upstreamAccountSecret = "upstream/account";

/// The site's exchanges with an upstream MC service server. They go one at a time, since a server may end a client's
/// authorisation when it makes another. It keeps on record whether the server has declared seeds.
class Upstream : public QObject {
public:
    struct Order {
        /// Empty for the account that is set.
        crypto::SecretBytes account;
        /// Called under a `WriteLock` when the exchange is about to start, and may throw. Without it the site only
        /// authorises.
        std::function<documents::RegroupBody()> request;
        /// An error means that no exchange took place.
        std::function<void(const Outcome<UpstreamExchange::Result>&)> done;
    };

    Upstream(Ledger& ledger, Outbound& outbound);

    void send(Order order);

private:
    void startFirst();
    void finishFirst(const Outcome<UpstreamExchange::Result>& result);
    void noteSeeds(const QString& edition, bool seeds);

    Ledger& m_ledger;
    Outbound& m_outbound;
    std::deque<Order> m_orders;
};

/// Throws `NotFound` unless an upstream server is set.
void requireUpstream(const SiteState& state);

/// Warns of each thing in the change so far that the upstream server would need to know, and is not told.
void warnOfUpstream(Change& change);

} // namespace muster::site
