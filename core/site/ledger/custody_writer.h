#pragma once

#include "model/site_state.h"
#include "store/custody_log.h"

namespace muster::site {

/// Keeps the custody record in step with one process's ledger.
class CustodyWriter {
public:
    /// Whether the record needs an entry although nothing has changed: it has yet to begin, it has radios on line that
    /// a process which died left there, or it has been silent for long while radios are connected.
    bool isDue(const store::CustodyLog& log, const SiteState& state, Instant now);
    bool hasBeenSilent(const SiteState& state, Instant now) const;

    /// Within the transaction that saves the edits. `state` is the state after them. Returns how many entries it added.
    qint64 write(store::CustodyLog& log, const SiteState& state, std::initializer_list<const std::vector<Edit>*> edits,
                 Instant now);
    /// That transaction is durable.
    void noteSaved();
    /// The state was read anew, and may have lost changes that were put off.
    void doubt() { m_isInStep = false; }

private:
    bool m_isInStep = false;
    Instant m_lastSaved;
    Instant m_lastWritten;
};

} // namespace muster::site
