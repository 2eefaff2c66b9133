#pragma once

#include "crypto/secret.h"
#include "site/ledger/ledger.h"
#include "site/operators/operator.h"

namespace muster::site {

/// Who is signed in. Only hashes of the tokens are kept, and only in memory, so a restart ends them all.
class SignIns : public QObject {
public:
    static constexpr std::chrono::minutes longestIdle{15};

    explicit SignIns(Ledger& ledger);

    /// Returns the token.
    crypto::SecretBytes begin(const Account& account, const Workstation& workstation);
    /// Whose token it is, if it is still good. This counts as a use.
    std::optional<Operator> use(std::string_view token);
    /// The caller with its role as it is now. Throws `Unauthenticated` if its sign-in has ended since.
    Operator current(const Operator& caller) const;
    void end(const Operator& caller) { m_signIns.remove(caller.signIn); }
    QStringList workstationsOf(const Account& account) const;

    static Error refusal();

private:
    struct SignIn {
        QString name;
        int passwordEdition = 0;
        Workstation workstation;
        Instant lastUsed;
    };

    bool isGood(const SignIn& signIn) const;
    std::optional<Operator> operatorOf(const QByteArray& hash) const;
    void dropEnded();
    void makeRoomFor(const Account& account);

    const Ledger& m_ledger;
    QHash<QByteArray, SignIn> m_signIns;
};

} // namespace muster::site
