#pragma once

#include "api/call.h"
#include "api/connection_test.h"

namespace muster::api {

struct IdentityProviderSettings {
    static constexpr const char* settingName = "identity-provider";

    /// The `iss` of its tokens, under which its discovery document lies if it has one.
    QString issuer;
    /// The claim that holds the user's MC ID.
    QString claim = "mcptt_id";
    /// If not empty, a token must have it in its `aud`.
    QString audience;
    /// PEM: what its TLS certificate must lead to.
    QString ca;
    /// Only for an issuer without discovery: where its keys are.
    QString jwksUrl;
    /// Where handsets sign in, and get their tokens. What discovery names takes the place of these. Empty if not known.
    QString authorizationEndpoint;
    QString tokenEndpoint;

    void fields(auto& field)
    {
        field("issuer", issuer);
        field("claim", claim);
        field("audience", audience);
        field("ca", ca);
        field("jwks_url", jwksUrl);
        field("authorization_endpoint", authorizationEndpoint);
        field("token_endpoint", tokenEndpoint);
    }
};

struct WaitingRadio {
    UserId user;
    QString name;
    QString clientId;
    /// When it first came.
    Instant since;

    void fields(auto& field)
    {
        field("user", user);
        field("name", name);
        field("client_id", clientId);
        field("since", since);
    }
};

struct IdentityProviderView {
    std::optional<IdentityProviderSettings> settings;
    /// The radios that have signed in with this provider's tokens.
    int radios = 0;
    QList<WaitingRadio> waiting;

    void fields(auto& field)
    {
        field("settings", settings);
        field("radios", radios);
        field("waiting", waiting);
    }
};

struct IdentityProviderShow {
    static constexpr Route route{"identity-provider.show", Role::Viewer, Effect::Query};
    using Reply = IdentityProviderView;

    void fields(auto& /*field*/) {}
};

/// With no `ca`, that of the present settings stays. Nothing changes unless the site can fetch the issuer's keys, which
/// a preview does not try.
struct IdentityProviderSet : IdentityProviderSettings {
    static constexpr Route route{"identity-provider.set", Role::Administrator, Effect::Change};
    using Reply = Report;

    /// Saves without asking the issuer.
    bool noTest = false;

    void fields(auto& field)
    {
        IdentityProviderSettings::fields(field);
        field("no_test", noTest);
    }
};

struct IdentityProviderRemove {
    static constexpr Route route{"identity-provider.remove", Role::Administrator, Effect::Change};
    using Reply = Report;

    void fields(auto& /*field*/) {}
};

/// With the file `token`, it also says what the site makes of that access token.
struct IdentityProviderTest {
    static constexpr Route route{"identity-provider.test", Role::Administrator, Effect::Query};
    using Reply = ConnectionTest;

    std::vector<PrivateFile> files;

    void fields(auto& /*field*/) {}
};

/// Lets a waiting radio in, or with `refuse` takes it off the list.
struct IdentityProviderApprove {
    static constexpr Route route{"identity-provider.approve", Role::Administrator, Effect::Change};
    using Reply = Report;

    QString clientId;
    bool refuse = false;

    void fields(auto& field)
    {
        field("client_id", clientId);
        field("refuse", refuse);
    }
};

} // namespace muster::api
