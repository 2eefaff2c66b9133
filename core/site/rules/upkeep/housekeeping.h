#pragma once

#include "site/ledger/change.h"

namespace muster::site {

/// Keeps each group's schedule, watches over emergencies and tidies keys that are out of use, whenever that is due.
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
    Instant m_lastLook;
    Instant m_due;
    /// Until then, only the keys of `m_touched` are tidied: the owners that changes have had a bearing on.
    Instant m_allKeysDue;
    QSet<KeyOwner> m_touched;
    bool m_isBehind = false;
};

/// Lets superseded keys expire, erases the secrets that nobody will be sent again, and forgets what no radio still
/// needs to be told. Returns when it next has work by the passing of time alone. Without `owners`, it does all. It
/// goes by the settled time, so a clock that leaps ahead makes it erase nothing.
Instant tidyKeys(Change& change, const std::optional<QSet<KeyOwner>>& owners);

} // namespace muster::site
