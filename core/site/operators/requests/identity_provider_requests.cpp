#include "api/requests/operator_requests.h"
#include "documents/tokens/openid.h"
#include "site/ledger/stored_settings.h"
#include "site/operators/requests/access_control.h"
#include "site/operators/requests/request_rows.h"
#include "site/outbound/issuer_lookup.h"
#include "site/rules/nodes/nodes.h"
#include "site/rules/users/signed_in_radios.h"

namespace muster::site {
namespace {

using IssuerSettings = api::IdentityProviderSettings;

IssuerSettings requireIssuer(const SiteState& state)
{
    const std::optional<IssuerSettings> settings = storedSettings<IssuerSettings>(state);
    if (!settings) {
        fail(ErrorCode::NotFound, "The site has no outside identity provider.", "Set one first.");
    }
    return *settings;
}

void disconnectOutsideRadios(Change& change)
{
    for (const auto connections = change.state().radioConnections(); const auto& [number, connected] : connections) {
        if (const Radio* radio = change.state().radio(number);
            radio != nullptr && radio->credential == Credential::OutsideIssuer) {
            endRadioConnection(change, connected);
        }
    }
}

api::IdentityProviderView showIdentityProvider(const Ledger& ledger, const api::IdentityProviderShow& /*request*/)
{
    const SiteState& state = ledger.state();
    api::IdentityProviderView view{storedSettings<IssuerSettings>(state)};
    for (const auto& [id, user] : state.users()) {
        for (const RadioNumber number : state.radiosOf(id)) {
            const Radio& radio = *state.radio(number);
            view.radios += radio.credential == Credential::OutsideIssuer && !radio.isVoid ? 1 : 0;
            if (radio.awaitsApproval) {
                view.waiting.append({id, user.name, radio.clientId, radio.enrolled});
            }
        }
    }
    std::ranges::sort(view.waiting, {}, &api::WaitingRadio::since);
    return view;
}

void checkAddresses(const Ledger& ledger, const IssuerSettings& settings)
{
    // Without discovery, the issuer is only a name that tokens must have.
    const bool isUsable = settings.jwksUrl.isEmpty() ? isHttpsUrl(settings.issuer) && !settings.issuer.contains(u'?')
                                                     : !settings.issuer.isEmpty();
    if (!isUsable || settings.issuer.toStdString() == ledger.storage().httpsUrl() + documents::issuerPath) {
        fail(ErrorCode::InvalidValue, QString("%1 cannot be an outside issuer.").arg(quoted(settings.issuer)),
             "Write it like https://id.example.org/realms/county.");
    }
    for (const QString& url : {settings.jwksUrl, settings.authorizationEndpoint, settings.tokenEndpoint}) {
        if (!url.isEmpty() && !isHttpsUrl(url)) {
            fail(ErrorCode::InvalidValue, QString("%1 is not an HTTPS address.").arg(quoted(url)),
                 "Give a URL that starts with https://.");
        }
    }
}

IssuerSettings checkedIssuer(const Ledger& ledger, const api::IdentityProviderSet& request)
{
    const IssuerSettings before = storedSettings<IssuerSettings>(ledger.state()).value_or(IssuerSettings());
    const bool isSameIssuer = request.issuer.trimmed() == before.issuer;
    const auto endpoint = [&](QString IssuerSettings::* which) {
        return (request.*which).isEmpty() && isSameIssuer ? before.*which : (request.*which).trimmed();
    };
    IssuerSettings settings{request.issuer.trimmed(),
                            request.claim.trimmed(),
                            request.audience.trimmed(),
                            request.ca.isEmpty() ? before.ca : request.ca,
                            request.jwksUrl.trimmed(),
                            endpoint(&IssuerSettings::authorizationEndpoint),
                            endpoint(&IssuerSettings::tokenEndpoint)};
    checkAddresses(ledger, settings);
    if (settings.claim.isEmpty()) {
        fail(ErrorCode::InvalidValue, "The claim for the MC ID has no name.", "The standard's is mcptt_id.");
    }
    // Settings are shown to every operator.
    if (settings.ca.contains("PRIVATE KEY") ||
        !attempt([&] { return transport::Trust(settings.ca.toStdString()); }).ok()) {
        fail(ErrorCode::InvalidValue, "The CA file must hold certificates, and no key.",
             "Give that of the authority which issued the provider's TLS certificate, as PEM.");
    }
    return settings;
}

void keepIssuer(Change& change, const IssuerSettings& settings)
{
    const std::optional<IssuerSettings> before = storedSettings<IssuerSettings>(change.state());
    storeSettings(change, settings);
    if (before && before->issuer != settings.issuer) {
        disconnectOutsideRadios(change);
    }
    change.describe(settings.issuer, QString("The site accepts access tokens from %1, with the MC ID in the claim %2.")
                                         .arg(settings.issuer, quoted(settings.claim)));
    change.warn("Whoever can set that claim there can have any user's keys.");
    if (!settings.jwksUrl.isEmpty() && (settings.authorizationEndpoint.isEmpty() || settings.tokenEndpoint.isEmpty())) {
        change.warn("Without its authorization and token endpoints, the site cannot tell handsets where to sign in.");
    }
}

void setIdentityProvider(const Invocation& in, const api::IdentityProviderSet& request)
{
    const IssuerSettings settings = checkedIssuer(in.site.ledger, request);
    if (in.call.preview || request.noTest) {
        in.done(answerChange<api::IdentityProviderSet>(in.site, in.caller, in.call.preview,
                                                       [&](Change& change) { keepIssuer(change, settings); }));
        return;
    }
    const auto keep = [site = in.site, caller = in.caller](const IssuerLookup::Result& result) {
        result.test.requirePassed("To save the settings while the issuer is away, skip the test (--no-test).");
        const WriteLock writeLock(site.ledger);
        site.access.requireRight(caller, api::IdentityProviderSet::route);
        return answerChange<api::IdentityProviderSet>(site, caller, false,
                                                      [&](Change& change) { keepIssuer(change, result.settings); });
    };
    new IssuerLookup(in.site.outbound, settings, [keep, done = in.done](const IssuerLookup::Result& result) {
        done(attempt([&] { return keep(result); }));
    });
}

void removeIdentityProvider(Change& change, const api::IdentityProviderRemove& /*request*/)
{
    const QString issuer = requireIssuer(change.state()).issuer;
    const int radios = showIdentityProvider(change.ledger(), {}).radios;
    change.erase(Setting{IssuerSettings::settingName});
    voidOutsideRadios(change);
    change.describe(issuer, QString("The site no longer accepts access tokens from %1.").arg(issuer));
    if (radios > 0) {
        change.warn(
            QString("That makes %1 void. Each keeps its keys until those are replaced, and needs approval to return.")
                .arg(counted(radios, "radio")));
    }
}

QString readingOf(const Ledger& ledger, const documents::TokenVerifier& verifier, const api::PrivateFile& file)
{
    documents::AccessToken token =
        verifier.verify(QByteArrayView(file.reveal()).toByteArray().trimmed().toStdString(), ledger.now());
    const User& user = userOfOutsideToken(ledger.state(), token);
    for (const documents::Function function : documents::allFunctions) {
        token.require(Service::Mcptt, function);
    }
    return QString("It is for %1, with every scope for MCPTT, until %2.").arg(user.name, timeText(token.expiresAt));
}

void testIdentityProvider(const Invocation& in, const api::IdentityProviderTest& request)
{
    const IssuerSettings settings = requireIssuer(in.site.ledger.state());
    new IssuerLookup(in.site.outbound, settings,
                     [&ledger = in.site.ledger, settings, request, done = in.done](const IssuerLookup::Result& result) {
                         api::ConnectionTest test = result.test;
                         if (test.passed && !request.files.empty()) {
                             const auto reading = attempt([&] {
                                 return readingOf(ledger,
                                                  verifierFor(settings, ledger.identities().domain, result.keys),
                                                  request.files.front());
                             });
                             reading.ok() ? test.pass("Token", reading.value()) : test.fail("Token", reading.error());
                         }
                         done(api::Answer{api::toJson(test)});
                     });
}

} // namespace

std::vector<RequestRow> identityProviderRequests()
{
    return {row(showIdentityProvider), row(setIdentityProvider), row(removeIdentityProvider), row(testIdentityProvider),
            row(approveRadio)};
}

} // namespace muster::site
