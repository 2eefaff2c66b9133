#pragma once

#include "api/private_file.h"
#include "site/ledger/ledger.h"
#include "site/ledger/workers.h"
#include "site/rules/users/password_hash.h"
#include "site/rules/users/throttle.h"

#include <deque>

namespace muster::site {

/// Checks passwords on the pool, one at a time, so that a crowd can neither outrun the throttle nor take
/// the threads that radios need. A name that is not known takes the same way, and as long.
class PasswordChecks {
public:
    struct Check {
        QString name;
        api::PrivateFile password;
        QString address;
        /// Looks up the hash of the name's password. Nothing if the name cannot sign in.
        std::function<std::optional<PasswordHash>()> lookUp;
        /// Gets the hash that matched; or `Unauthenticated`, in the same words whatever was wrong; or `Throttled`.
        std::function<void(const Outcome<PasswordHash>&)> done;
    };

    PasswordChecks(const Ledger& ledger, Workers& workers) : m_ledger(ledger), m_workers(workers) {}

    void run(Check check);

private:
    void requireTurn(const Check& check) const;
    void hashFirst();
    void startNext();
    PasswordHash judgeFirst(bool matches, const PasswordHash& hash);

    const Ledger& m_ledger;
    Workers& m_workers;
    Throttle m_throttle;
    /// The first is under way.
    std::deque<Check> m_waiting;
};

} // namespace muster::site
