#pragma once

#include "api/private_file.h"
#include "base/clock.h"
#include "crypto/kdf.h"
#include "crypto/random.h"
#include "crypto/secret.h"
#include "site/ledger/ledger.h"
#include "site/ledger/workers.h"

#include <QString>

#include <deque>
#include <map>
#include <optional>
#include <set>

namespace muster::site {

/// What is kept of a password: a version, scrypt's costs, a salt, and the hash. Hashing takes a good part of a second,
/// and so is never done on the site's thread.
class PasswordHash {
public:
    /// Throws `InvalidValue` for a password that is too long, or that `requireHardToGuess` refuses.
    static void requireUsable(ByteView password, const QStringList& names);
    static PasswordHash of(ByteView password, const crypto::ScryptParameters& costs, crypto::Random& random);
    /// Matches nothing, and takes as long to say so as any other.
    static PasswordHash decoy(const crypto::ScryptParameters& costs);

    explicit PasswordHash(crypto::SecretBytes stored) : m_stored(std::move(stored)) {}

    /// Throws `NewerFormat` or `Malformed` if what was stored cannot be read.
    bool matches(ByteView password) const;
    const crypto::SecretBytes& stored() const { return m_stored; }
    bool operator==(const PasswordHash&) const = default;

private:
    crypto::SecretBytes m_stored;
};

/// Slows the guessing of passwords. It counts failures for a name at an address, for the address, and for the name,
/// whether or not anybody has that name. The last two spare a name at an address where it has signed in
/// before, so that a stranger cannot keep a dispatcher from the desk.
class Throttle {
public:
    /// Zero if the name may be tried from there now.
    std::chrono::seconds waitFor(const QString& name, const QString& address, Instant now) const;
    void noteFailure(const QString& name, const QString& address, Instant now);
    void noteSuccess(const QString& name, const QString& address);

private:
    /// A name and an address, either of which is nothing for "any".
    using Source = std::pair<std::optional<QString>, std::optional<QString>>;

    struct Failures {
        int count = 0;
        Instant last;
    };

    static Source deskOf(const QString& name, const QString& address) { return {name.toCaseFolded(), address}; }
    std::chrono::seconds waitFor(const Source& source, int freeTries, Instant now) const;

    std::map<Source, Failures> m_failures;
    std::set<Source> m_knownDesks;
};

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
