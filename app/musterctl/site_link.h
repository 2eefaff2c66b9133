#pragma once

#include "api/client/blocking.h"
#include "api/https/sign_in_client.h"
#include "api/views.h"
#include "app/common/command_line.h"
#include "app/common/output.h"
#include "crypto/random.h"
#include "crypto/secret.h"

namespace muster::app {

/// The value of `--site`. Throws `WrongCall` if there is none.
QString siteFolderOf(const Arguments& arguments);

/// One command's connection to the site that `--connect` or `--site` names. With `--site` no process need serve it.
class SiteLink {
public:
    /// Gets the passphrase or the password, by asking if need be.
    explicit SiteLink(const Arguments& arguments);

    template <typename Request>
    typename Request::Reply call(const Request& request, bool preview = false, const QString& basis = {}) const
    {
        return api::call(*m_client, request, preview, basis);
    }

    api::Client& client() const { return *m_client; }
    /// Every group and live regroup, by name.
    QList<api::GroupSummary> board() const;
    /// The password that the operator signed in with; empty without `--connect`.
    const crypto::SecretBytes& password() const { return m_password; }

private:
    void signIn(const Arguments& arguments);

    SystemClock m_clock;
    crypto::SystemRandom m_random;
    crypto::SecretBytes m_password;
    std::unique_ptr<api::SignInClient> m_signIn;
    std::unique_ptr<api::Client> m_client;
};

/// Prints a reply as JSON if `--json` asks for that, and otherwise with `printText`.
template <typename Reply, typename PrintText>
ExitStatus printReply(const Arguments& arguments, const Reply& reply, PrintText printText)
{
    if (arguments.has("--json")) {
        printJson(api::toJson(reply));
    } else {
        printText(reply);
    }
    return ExitStatus::Done;
}

} // namespace muster::app
