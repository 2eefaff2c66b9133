#pragma once

#include "api/private_file.h"
#include "site/ledger/ledger.h"
#include "site/ledger/workers.h"
#include "site/operators/accounts/throttle.h"

#include <deque>

namespace muster::site {

/// Checks operators' passwords on the pool, one at a time, so that a crowd can neither outrun the throttle nor take
/// the threads that radios need. A name that is not known takes the same way, and as long.
class PasswordChecks {
public:
    struct Check {
        QString name;
        api::PrivateFile password;
        QString address;
        /// Gets the account; or `Unauthenticated`, in the same words whatever was wrong; or `Throttled`.
        std::function<void(const Outcome<Account>&)> done;
    };

    PasswordChecks(const Ledger& ledger, Workers& workers) : m_ledger(ledger), m_workers(workers) {}

    void run(Check check);

private:
    void requireTurn(const Check& check) const;
    void hashFirst();
    void startNext();
    Account judgeFirst(bool matches, const std::optional<Account>& hashedFor);

    const Ledger& m_ledger;
    Workers& m_workers;
    Throttle m_throttle;
    /// The first is under way.
    std::deque<Check> m_waiting;
};

} // namespace muster::site
