#include "site/services/https/token_issuer.h"

#include "base/attempt.h"
#include "documents/tokens/token_answer.h"
#include "site/ledger/secret_names.h"
#include "site/outbound/identity_provider.h"
#include "site/rules/upkeep/restore_hold.h"
#include "site/rules/users/enrolment.h"
#include "site/rules/users/outside_radios.h"
#include "transport/url.h"

namespace muster::site {
namespace {

constexpr std::chrono::seconds tokenLife = std::chrono::hours(1);

transport::HttpResponse tokenResponse(int status, std::string json)
{
    return {status, {{"Content-Type", "application/json"}, {"Cache-Control", "no-store"}}, std::move(json)};
}

transport::HttpResponse tokenRefusal(int status, const char* error, const char* description)
{
    return tokenResponse(status, documents::writeTokenRefusal({error, description}));
}

} // namespace

TokenIssuer::TokenIssuer(const Ledger& ledger, IdentityProvider& outside)
    : m_ledger(ledger),
      m_outside(outside),
      m_signer(ledger.secret(secrets::tokenSigningKey)),
      m_verifier({{ledger.identities().tokenIssuer, m_signer.publicKey()}})
{
}

transport::HttpResponse TokenIssuer::serve(const transport::HttpRequest& request) const
{
    const Outcome<transport::Form> decoded = attempt([&] { return transport::decodeForm(request.body); });
    if (request.method != "POST" || !decoded.ok()) {
        return tokenRefusal(400, "invalid_request", "Post a form.");
    }
    transport::Form form = decoded.value();
    if (form["grant_type"] != "client_credentials") {
        return tokenRefusal(400, "unsupported_grant_type", "Only client_credentials is offered.");
    }
    if (m_ledger.state().policy().restoredFrom) {
        return tokenRefusal(503, "temporarily_unavailable", "The site was restored, and is not yet released.");
    }
    const Radio* radio = authenticate(form["client_id"], form["client_secret"]);
    if (radio == nullptr) {
        return tokenRefusal(401, "invalid_client", "The site does not know this enrolment, or it is void.");
    }

    std::vector<std::string> scopes = documents::scopesFor(allServices);
    if (const std::vector<std::string> asked = documents::splitScopes(form["scope"]); !asked.empty()) {
        std::erase_if(scopes, [&](const std::string& scope) { return std::ranges::find(asked, scope) == asked.end(); });
        if (scopes.empty()) {
            return tokenRefusal(400, "invalid_scope", "None of these scopes is offered.");
        }
    }
    const User& user = *m_ledger.state().user(radio->user);
    documents::AccessToken token{.issuer = m_ledger.identities().tokenIssuer,
                                 .subject = user.id.utf8(),
                                 .clientId = radio->clientId.toStdString(),
                                 .issuedAt = m_ledger.now(),
                                 .expiresAt = m_ledger.now() + tokenLife,
                                 .scopes = scopes};
    for (const Service service : allServices) {
        token.ids[service] = user.idFor(service);
    }
    return tokenResponse(200, documents::writeTokenAnswer({m_signer.sign(token), tokenLife, scopes}));
}

const Radio* TokenIssuer::authenticate(const std::string& clientId, const std::string& secretInHex) const
{
    const Radio* radio = m_ledger.state().enrolledRadio(QString::fromStdString(clientId));
    const auto hash =
        attempt([&] { return crypto::sha256(crypto::SecretBytes::adopt(fromHex(secretInHex)).reveal()); });
    const bool isGenuine =
        radio != nullptr && !radio->isVoid && hash.ok() &&
        crypto::equalInConstantTime(hash.value(), credentialsOf(m_ledger, radio->number).clientSecretHash);
    return isGenuine ? radio : nullptr;
}

Bearer TokenIssuer::bearerOf(std::string_view jwt) const
{
    // A token from before the restoration may still be good.
    requireReleased(m_ledger.state());
    if (std::optional<documents::AccessToken> outside = m_outside.verify(jwt)) {
        const User& user = userOfOutsideToken(m_ledger.state(), *outside);
        return {nullptr, user, std::move(*outside)};
    }
    documents::AccessToken token = m_verifier.verify(jwt, m_ledger.now());
    const Radio* radio = m_ledger.state().enrolledRadio(QString::fromStdString(token.clientId));
    if (radio == nullptr || radio->isVoid) {
        throw Error(ErrorCode::Unauthenticated, "The token's radio is no longer enrolled.", "Enrol it again.");
    }
    const User& user = *m_ledger.state().user(radio->user);
    if (std::ranges::any_of(token.ids, [&user](const auto& id) { return id.second != user.idFor(id.first); })) {
        throw Error(ErrorCode::Unauthenticated, "The token names an ID that is not its user's.", "Get a new token.");
    }
    return {radio, user, std::move(token)};
}

Bearer TokenIssuer::bearerOf(const transport::HttpRequest& request) const
{
    const std::optional<std::string> jwt = transport::bearerTokenOf(request);
    if (!jwt) {
        throw Error(ErrorCode::Unauthenticated, "The request has no access token.");
    }
    return bearerOf(*jwt);
}

} // namespace muster::site
