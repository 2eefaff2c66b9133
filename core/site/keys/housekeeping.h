#pragma once

#include "site/ledger/change.h"

namespace muster::site {

/// Lets superseded keys expire, erases the secrets that nobody will be sent again, and forgets what no radio still
/// needs to be told. Returns when it next has work by the passing of time alone.
Instant tidyKeys(Change& change);

/// Does that, keeps each group's schedule and watches over emergencies, whenever one of them is due.
class Housekeeping : public QObject {
public:
    explicit Housekeeping(Ledger& ledger);

    void runIfDue();
    /// What was due could not be saved. Radios go by their own clocks meanwhile, so key states may be wrong.
    bool isBehind() const { return m_isBehind; }

private:
    Ledger& m_ledger;
    Instant m_opened;
    QTimer m_timer;
    Instant m_due;
    bool m_isBehind = false;
};

} // namespace muster::site
