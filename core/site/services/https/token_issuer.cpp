#include "site/services/https/token_issuer.h"

#include "base/attempt.h"
#include "documents/files/device_file.h"
#include "documents/tokens/openid.h"
#include "model/text.h"
#include "site/ledger/log.h"
#include "site/ledger/secret_names.h"
#include "site/outbound/identity_provider.h"
#include "site/rules/upkeep/restore_hold.h"
#include "site/rules/users/enrolment.h"
#include "site/rules/users/signed_in_radios.h"
#include "site/rules/users/start_ups.h"
#include "site/rules/users/user_sign_ins.h"

#include <QRegularExpression>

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

transport::HttpResponse refuseClient(const char* description)
{
    transport::HttpResponse refusal = tokenRefusal(401, "invalid_client", description);
    refusal.headers.add("WWW-Authenticate", R"(Basic realm="idms")");
    return refusal;
}

/// Nothing if the form has no device secret. Throws unless it is 32 octets in hex.
std::optional<crypto::Digest> hashOfDeviceSecretIn(transport::Form& form)
{
    const auto secret = crypto::SecretBytes::adopt(fromHex(form[documents::deviceSecretField]));
    if (secret.empty()) {
        return std::nullopt;
    }
    if (secret.reveal().size() != documents::DeviceSecret::size) {
        fail(ErrorCode::Malformed, "The device secret has the wrong length.");
    }
    return crypto::sha256(secret.reveal());
}

// HTTP Basic stands for the two fields, and has each form-encoded (RFC 6749 section 2.3.1).
transport::Form tokenFormOf(const transport::HttpRequest& request)
{
    transport::Form form = transport::decodeForm(request.body);
    const QString field = QString::fromStdString(request.headers.value("Authorization"));
    if (field.section(u' ', 0, 0).compare("Basic", Qt::CaseInsensitive) != 0) {
        return form;
    }
    const QString pair = QString::fromUtf8(QByteArrayView(fromBase64(field.section(u' ', 1).toStdString())));
    for (const auto& [name, encoded] :
         {std::pair("client_id", pair.section(u':', 0, 0)), std::pair("client_secret", pair.section(u':', 1))}) {
        const std::string value = transport::percentDecode(QString(encoded).replace(u'+', u' ').toStdString());
        if (form.try_emplace(name, value).first->second != value) {
            fail(ErrorCode::Malformed, "The form and the Authorization field differ.");
        }
    }
    return form;
}

bool answersChallenge(const std::string& verifier, const QString& challenge)
{
    constexpr std::size_t shortestVerifier = 43;
    const crypto::Digest digest = crypto::sha256(asBytes(verifier));
    return verifier.size() >= shortestVerifier && std::ranges::equal(digest, fromBase64(challenge.toStdString()));
}

/// Why a code or a refresh token is no good, with a remedy for the administrator.
std::optional<Error> faultOfGrant(const UserSignIn& signIn, transport::Form& form, bool isCode, Instant now)
{
    const auto fault = [](const char* cause, const char* remedy) {
        return Error(ErrorCode::Unauthenticated, cause, remedy);
    };
    constexpr const char* signInAgain = "Sign in again on the handset.";
    constexpr const char* checkSettings = "Check the handset's settings for sign-in.";
    if (!signIn.isGoodAt(now)) {
        return fault(signIn.isEnded ? "The sign-in has been ended." : "The sign-in has run out.", signInAgain);
    }
    if (isCode == signIn.isRedeemed || !isPresentSecret(signIn, form[isCode ? "code" : "refresh_token"])) {
        return fault("A code or refresh token was used twice, which ends its sign-in.",
                     "Sign in again on the handset. If somebody may have copied it, lock the user out.");
    }
    if (const std::string& client = form["client_id"];
        (isCode || !client.empty()) && client != signIn.oauthClient.toStdString()) {
        return fault("The client_id is not that of the sign-in.", checkSettings);
    }
    if (isCode && form["redirect_uri"] != signIn.redirectUri.toStdString()) {
        return fault("The redirect_uri is not that of the sign-in.", checkSettings);
    }
    if (isCode && !answersChallenge(form["code_verifier"], signIn.codeChallenge)) {
        return fault("The code_verifier does not answer the code_challenge.", checkSettings);
    }
    return std::nullopt;
}

// A code or refresh token that is spent, or comes with the wrong verifier, may have been stolen, so the sign-in ends.
transport::HttpResponse refuseGrant(Ledger& ledger, const UserSignIn& signIn, const Error& fault)
{
    if (signIn.isGoodAt(ledger.now())) {
        Change change(ledger, "site");
        endSignIn(change, signIn);
        const QString& name = change.state().user(signIn.user)->name;
        change.describe(name, QString("A sign-in of %1 is ended. %2").arg(name, QString::fromStdString(fault.cause())));
        change.commit("user.sign-in-ended");
    }
    noteRefusal(ledger, signIn.user, signIn.clientId, StartUpStep::SignIn, fault);
    return tokenRefusal(400, "invalid_grant", fault.cause().c_str());
}

documents::TokenVerifier verifierOf(const documents::TokenSigner& signer)
{
    return documents::TokenVerifier(std::vector{documents::TrustedIssuer{std::nullopt, signer.publicKey()}});
}

} // namespace

std::string siteUrlIn(const Ledger& ledger, const transport::HttpRequest& request)
{
    static const QRegularExpression authority(QRegularExpression::anchoredPattern(R"([][\w.:-]{1,260})"));
    const std::string host = request.headers.value("Host");
    return authority.match(QString::fromStdString(host)).hasMatch() ? "https://" + host : ledger.storage().httpsUrl();
}

QString deviceOf(const SiteState& state, const Bearer& bearer)
{
    return bearer.radio != nullptr ? bearer.radio->clientId : deviceOfSignIn(state, bearer.signIn);
}

TokenIssuer::TokenIssuer(Ledger& ledger, IdentityProvider& outside)
    : m_ledger(ledger),
      m_outside(outside),
      m_keysEdition(KeysEdition::of(ledger)),
      m_signer(ledger.storage().secret(secrets::tokenSigningKey)),
      m_verifier(verifierOf(m_signer))
{
    ledger.observe(this, [this](const std::vector<Edit>& /*edits*/) {
        logFailure("Reading the new token key", [this] { followKey(); });
    });
}

void TokenIssuer::followKey()
{
    if (m_keysEdition != KeysEdition::of(m_ledger)) {
        m_signer = documents::TokenSigner(m_ledger.storage().secret(secrets::tokenSigningKey));
        m_verifier = verifierOf(m_signer);
        m_keysEdition = KeysEdition::of(m_ledger);
    }
}

bool TokenIssuer::isFor(const transport::HttpRequest& request)
{
    const std::string path = request.path();
    return path == documents::tokenPath || path == documents::discoveryPath || path == documents::jwksPath;
}

transport::HttpResponse TokenIssuer::serve(const transport::HttpRequest& request) const
{
    if (m_ledger.state().policy().restoredFrom) {
        return tokenRefusal(503, "temporarily_unavailable", "The site is on hold, and is not yet released.");
    }
    if (request.path() == documents::tokenPath) {
        return grant(request);
    }
    if (request.method != "GET") {
        return {405, {{"Allow", "GET"}}};
    }
    return tokenResponse(
        200, request.path() == documents::jwksPath
                 ? documents::writeIssuerKeys(m_signer.publicKey())
                 : documents::writeIssuerMetadata(siteUrlIn(m_ledger, request), documents::scopesFor(allServices)));
}

transport::HttpResponse TokenIssuer::grant(const transport::HttpRequest& request) const
{
    const Outcome<transport::Form> decoded = attempt([&] { return tokenFormOf(request); });
    if (request.method != "POST" || !decoded.ok()) {
        return tokenRefusal(400, "invalid_request", "Post a form, and name the client in one way.");
    }
    transport::Form form = decoded.value();
    const std::string& type = form["grant_type"];
    if (type == "client_credentials") {
        return grantToRadio(form, request);
    }
    if (const bool isCode = type == "authorization_code"; isCode || type == "refresh_token") {
        return grantToUser(form, siteUrlIn(m_ledger, request), isCode);
    }
    return tokenRefusal(400, "unsupported_grant_type",
                        "Only authorization_code, refresh_token and client_credentials are offered.");
}

transport::HttpResponse TokenIssuer::grantToRadio(transport::Form& form, const transport::HttpRequest& request) const
{
    const Radio* known = authenticate(form["client_id"], form["client_secret"]);
    if (known == nullptr) {
        return refuseClient("The site does not know this enrolment, or it is void.");
    }
    const auto device = attempt([&] { return hashOfDeviceSecretIn(form); });
    if (!device.ok() && !known->isBound) {
        return tokenRefusal(400, "invalid_request", "The device_secret is not 32 octets in hex.");
    }
    const std::vector<std::string> scopes = documents::grantableScopes(documents::splitScopes(form["scope"]));
    if (scopes.empty()) {
        return tokenRefusal(400, "invalid_scope", "None of these scopes is offered.");
    }
    const Radio radio = *known;
    const auto claim = attempt([&] {
        claimEnrolment(m_ledger, radio.number, device.ok() ? device.value() : std::nullopt,
                       "from " + QString::fromStdString(request.peer));
    });
    if (!claim.ok() && claim.error().code() == ErrorCode::Unauthenticated) {
        // The refusal of a copy is not that of the radio which is on line.
        if (m_ledger.state().radioConnection(radio.number) == nullptr) {
            noteRefusal(m_ledger, radio.user, radio.clientId, StartUpStep::SignIn, claim.error());
        }
        return refuseClient(claim.error().cause().c_str());
    }
    claim.value();
    documents::AccessToken token =
        tokenFor(*m_ledger.state().user(radio.user), siteUrlIn(m_ledger, request), radio.clientId, scopes);
    token.isBound = m_ledger.state().radio(radio.number)->isBound;
    noteStep(m_ledger, radio.user, radio.clientId, StartUpStep::SignIn);
    return tokenResponse(200, documents::writeTokenAnswer({m_signer.sign(token), tokenLife, scopes}));
}

transport::HttpResponse TokenIssuer::grantToUser(transport::Form& form, const std::string& origin, bool isCode) const
{
    const std::string& secret = form[isCode ? "code" : "refresh_token"];
    // The write lock is taken only for a sign-in that exists, so that a stranger cannot make the other nodes wait.
    std::optional<WriteLock> writeLock;
    if (signInNamedBy(m_ledger.state(), secret) != nullptr) {
        writeLock.emplace(m_ledger);
    }
    const UserSignIn* named = signInNamedBy(m_ledger.state(), secret);
    if (named == nullptr) {
        return tokenRefusal(400, "invalid_grant", "The site does not know this code or refresh token.");
    }
    const UserSignIn signIn = *named;
    if (const std::optional<Error> fault = faultOfGrant(signIn, form, isCode, m_ledger.now())) {
        return refuseGrant(m_ledger, signIn, *fault);
    }
    std::vector<std::string> scopes = documents::splitScopes(signIn.scopes.join(u' ').toStdString());
    if (const std::vector<std::string> asked = documents::splitScopes(form["scope"]); !isCode && !asked.empty()) {
        std::erase_if(scopes, [&asked](const std::string& scope) { return std::ranges::count(asked, scope) == 0; });
    }
    if (scopes.empty()) {
        return tokenRefusal(400, "invalid_scope", "The sign-in has none of these scopes.");
    }

    documents::AccessToken token = tokenFor(*m_ledger.state().user(signIn.user), origin, signIn.oauthClient, scopes);
    token.signIn = signIn.id.toStdString();
    documents::TokenAnswer answer{m_signer.sign(token), tokenLife, scopes};
    // A later ID token would have to bear the first one's `iss`, which another node does not go by.
    if (isCode && signIn.scopes.contains("openid")) {
        answer.idToken = m_signer.signIdToken(token, signIn.since, signIn.nonce.toStdString());
    }
    Change change(m_ledger);
    answer.refreshToken = renewSignIn(change, signIn, secret);
    change.commitUnaudited();
    noteStep(m_ledger, signIn.user, signIn.clientId, StartUpStep::SignIn);
    return tokenResponse(200, documents::writeTokenAnswer(answer));
}

documents::AccessToken TokenIssuer::tokenFor(const User& user, const std::string& origin, const QString& client,
                                             const std::vector<std::string>& scopes) const
{
    documents::AccessToken token{.issuer = origin + documents::issuerPath,
                                 .subject = user.id.utf8(),
                                 .clientId = client.toStdString(),
                                 .issuedAt = m_ledger.now(),
                                 .expiresAt = m_ledger.now() + tokenLife,
                                 .scopes = scopes};
    for (const Service service : allServices) {
        token.ids[service] = user.idFor(service);
    }
    return token;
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
    // The site's own tokens never pass as outside ones, even if it is set as its own identity provider.
    if (documents::originOf(jwt).keyId != m_signer.keyId()) {
        if (std::optional<documents::AccessToken> outside = m_outside.verify(jwt)) {
            const User& user = userOfOutsideToken(m_ledger.state(), *outside);
            return {nullptr, user, std::move(*outside), Credential::OutsideIssuer};
        }
    }
    Bearer bearer = bearerOfOwn(m_verifier.verify(jwt, m_ledger.now()));
    if (std::ranges::any_of(bearer.token.ids,
                            [&bearer](const auto& id) { return id.second != bearer.user.idFor(id.first); })) {
        throw Error(ErrorCode::Unauthenticated, "The token names an ID that is not its user's.", "Get a new token.");
    }
    return bearer;
}

Bearer TokenIssuer::bearerOfOwn(documents::AccessToken token) const
{
    const SiteState& state = m_ledger.state();
    if (token.issuedAt > m_ledger.now() + clockTolerance) {
        throw Error(ErrorCode::Unauthenticated, "The token was made while the site's clock was ahead.",
                    "Get a new token.");
    }
    if (!token.signIn.empty()) {
        const UserSignIn* signIn = state.userSignIn(QString::fromStdString(token.signIn));
        if (signIn == nullptr || signIn->isEnded) {
            throw Error(ErrorCode::Unauthenticated, "The token's sign-in has been ended.", "Sign in again.");
        }
        return {nullptr, *state.user(signIn->user), std::move(token), Credential::SiteIssuer, signIn->id};
    }
    const Radio* radio = state.enrolledRadio(QString::fromStdString(token.clientId));
    if (radio == nullptr || radio->isVoid) {
        throw Error(ErrorCode::Unauthenticated, "The token's radio is no longer enrolled.", "Enrol it again.");
    }
    if (radio->isBound && !token.isBound) {
        throw Error(ErrorCode::Unauthenticated, "The token is from before its enrolment was bound to one radio.",
                    "Get a new token.");
    }
    return {radio, *state.user(radio->user), std::move(token)};
}

Bearer TokenIssuer::bearerOf(const transport::HttpRequest& request) const
{
    const std::optional<std::string> jwt = transport::bearerTokenOf(request);
    if (!jwt) {
        throw Error(ErrorCode::Unauthenticated, "The request has no access token.");
    }
    return bearerOf(*jwt);
}

void TokenIssuer::noteRefusedToken(const transport::HttpRequest& request, StartUpStep step, const Error& error) const
{
    const auto token =
        attempt([&] { return m_verifier.verifySignature(transport::bearerTokenOf(request).value_or("")); });
    if (token.ok()) {
        const documents::AccessToken& own = token.value();
        noteRefusal(m_ledger, UserId::stored(QString::fromStdString(own.subject)),
                    own.signIn.empty() ? QString::fromStdString(own.clientId)
                                       : deviceOfSignIn(m_ledger.state(), QString::fromStdString(own.signIn)),
                    step, error);
    } else {
        noteRefusal(m_ledger, m_outside.userNamedBy(transport::bearerTokenOf(request).value_or("")), {}, step, error);
    }
}

} // namespace muster::site
