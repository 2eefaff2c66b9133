#pragma once

#include "site/operators/access/caller.h"

namespace muster::site {

/// Who is signed in. Sign-ins are in the ledger, so one holds at every node and outlasts a restart.
class SignIns : public QObject {
public:
    static constexpr std::chrono::minutes longestIdle{15};

    explicit SignIns(Ledger& ledger);

    /// Returns the token. It is durable with the next commit.
    crypto::SecretBytes begin(const Operator& person, const Workstation& workstation);
    /// Whose token it is, if it is still good. This counts as a use.
    std::optional<Caller> use(std::string_view token);
    /// The caller with its role as it is now. Throws `Unauthenticated` if its sign-in has ended since.
    Caller current(const Caller& caller) const;
    void end(const Caller& caller);

    QStringList workstationsOf(const Operator& person) const;

    static Error refusal();

private:
    bool isGood(const ConsoleSignIn& signIn) const;
    std::optional<Caller> operatorOf(const QString& hash) const;
    void dropEnded();
    void makeRoomFor(Change& change, const Operator& person) const;

    Ledger& m_ledger;
};

} // namespace muster::site
