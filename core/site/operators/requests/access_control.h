#pragma once

#include "api/call.h"
#include "site/operators/access/refusal_log.h"
#include "site/operators/access/sign_ins.h"
#include "site/rules/users/passwords.h"
#include "transport/http_message.h"

namespace muster::site {

/// Decides who a caller is and whether it may, and records whom it turns away.
class AccessControl {
public:
    AccessControl(Ledger& ledger, Workers& workers);

    /// Answers `api::OperatorSignIn`. Throws if that is not well formed.
    void signIn(const transport::HttpRequest& request, const api::AnswerCallback& done);
    /// Whose token the request bears. Throws `Unauthenticated`.
    Caller identify(const transport::HttpRequest& request);
    /// Throws `Forbidden`, or `Unauthenticated` if the caller's sign-in has ended since it was identified.
    void requireRight(const Caller& caller, const api::Route& route);
    /// `done` gets the account, or the refusal of `PasswordChecks`.
    void checkPassword(const QString& name, const api::PrivateFile& password, const QString& address,
                       const std::function<void(const Outcome<Operator>&)>& done);

    SignIns& signIns() { return m_signIns; }
    RefusalLog& refusals() { return m_refusals; }

private:
    api::Answer admit(const Operator& person, const Workstation& workstation, const crypto::SecretBytes& oldToken);

    Ledger& m_ledger;
    SignIns m_signIns;
    PasswordChecks m_passwordChecks;
    RefusalLog m_refusals;
};

} // namespace muster::site
