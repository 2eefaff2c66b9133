#pragma once

#include "api/https/https_client.h"

#include <mutex>

namespace muster::api {

/// What an operator needs to reach a site over the network, apart from the password.
struct SignInDetails {
    /// An `https` URL; or a host, with a port unless that is 8443. Those of several nodes are joined by commas.
    QString address;
    /// A copy of the site's `ca.pem`.
    QString caFile;
    QString name;
};

/// An operator's sign-in at a site in another process. It keeps a token, and never the password. All but `connect`
/// block, and may be called on any thread.
class SignInClient {
public:
    /// Throws `InvalidValue`, `File` or `Malformed` for bad details; `Unreachable` or `TimedOut`; `WrongSigner` for a
    /// site that is not trusted, which never gets the password; and `Unauthenticated` or `Throttled`.
    SignInClient(const SignInDetails& details, ByteView password);
    /// Signs out, if the site answers within a moment.
    ~SignInClient();
    SignInClient(const SignInClient&) = delete;
    SignInClient& operator=(const SignInClient&) = delete;

    /// Has the site check the password, and signs in anew if the sign-in has ended. Clients of the old one stay
    /// signed out. Throws as the constructor does.
    void renew(ByteView password);
    /// A client for the calling thread.
    std::unique_ptr<Client> connect() const;
    /// As the site spells it.
    QString name() const { return target().operatorName; }
    /// Of every node that is known, as `SignInDetails` takes them.
    QString addresses() const { return target().nodes->urls().join(", "); }

private:
    HttpsClient::Target target() const;

    QString m_caFile;
    mutable std::mutex m_mutex;
    HttpsClient::Target m_target;
};

} // namespace muster::api
