#pragma once

#include "site/ledger/ledger.h"
#include "site/outbound/upstream_exchange.h"

#include <deque>

namespace muster::site {

/// The vault's row with the account file, as it was given. It is there while an upstream server is set.
inline constexpr const char* upstreamAccountSecret = "upstream/account";

/// The site's visits to an upstream MC service server. They go one at a time, since a server may end a client's
/// authorisation when it makes another. It keeps on record whether the server has declared seeds.
class Upstream : public QObject {
public:
    struct Errand {
        /// Empty for the account that is set.
        crypto::SecretBytes account;
        /// Called under a `Turn` when the visit is about to start, and may throw. Without it the site only authorises.
        std::function<documents::RegroupBody()> request;
        /// An error means that no visit was made.
        std::function<void(const Outcome<UpstreamVisit::Result>&)> done;
    };

    Upstream(Ledger& ledger, Outbound& outbound);

    void visit(Errand errand);

private:
    void startFirst();
    void finishFirst(const Outcome<UpstreamVisit::Result>& result);
    void noteSeeds(const QString& edition, bool seeds);

    Ledger& m_ledger;
    Outbound& m_outbound;
    std::deque<Errand> m_errands;
};

/// Throws `NotFound` unless an upstream server is set.
void requireUpstream(const SiteState& state);

} // namespace muster::site
