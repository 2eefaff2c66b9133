#pragma once

#include "site/rules/users/passwords.h"
#include "transport/http_server.h"

namespace muster::site {

/// The authorisation endpoint of the site's issuer (RFC 6749 section 4.1, RFC 7636, TS 24.482): it asks a user for a
/// password, and sends the handset back with a code. It keeps nothing until the password is right, since the form's
/// action URL carries the request.
class SignInPage {
public:
    SignInPage(Ledger& ledger, Workers& workers) : m_ledger(ledger), m_passwordChecks(ledger, workers) {}

    void serve(const transport::HttpRequest& request, const transport::HttpResponder& respond);

private:
    struct Attempt;

    transport::HttpResponse refuseRedirect(const Attempt& asked);
    void checkPassword(const Attempt& asked, const api::PrivateFile& password, const QString& peer,
                       const transport::HttpResponder& respond);
    std::optional<PasswordHash> storedPassword(const UserId& id) const;
    transport::HttpResponse admit(const Attempt& asked, const PasswordHash& matched, const QString& peer);
    transport::HttpResponse turnAway(const Attempt& asked, const Error& error);

    Ledger& m_ledger;
    /// Not the operators', so that a shift that signs in cannot keep a dispatcher waiting.
    PasswordChecks m_passwordChecks;
};

} // namespace muster::site
