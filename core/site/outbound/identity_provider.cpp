#include "site/outbound/identity_provider.h"

#include "base/attempt.h"
#include "site/ledger/log.h"
#include "site/ledger/stored_settings.h"

namespace muster::site {
namespace {

/// So long a key that the issuer has withdrawn may still be believed.
constexpr std::chrono::minutes betweenLookups{5};
constexpr std::chrono::seconds afterFailedLookup{10};
/// Anybody can name a key, and must not be able to make the site flood the issuer.
constexpr std::chrono::seconds leastBetweenLookups{1};
constexpr std::size_t mostKeysSought = 100;
/// So long after a token has first named a missing key, the site keeps looking, and tells the client to try again.
constexpr std::chrono::seconds waitForLateKey{4};

bool trustsTheSame(const api::IdentityProviderSettings& a, const api::IdentityProviderSettings& b)
{
    return std::tie(a.issuer, a.claim, a.audience, a.ca, a.jwksUrl) ==
           std::tie(b.issuer, b.claim, b.audience, b.ca, b.jwksUrl);
}

} // namespace

IdentityProvider::IdentityProvider(Ledger& ledger, Outbound& outbound) : m_ledger(ledger), m_outbound(outbound)
{
    m_timer.setSingleShot(true);
    m_timer.callOnTimeout(this, &IdentityProvider::lookUp);
    ledger.observe(this, [this](const std::vector<Edit>& /*edits*/) { followSettings(); });
    followSettings();
}

std::optional<documents::AccessToken> IdentityProvider::verify(std::string_view jwt)
{
    const documents::TokenOrigin origin = m_settings ? documents::originOf(jwt) : documents::TokenOrigin();
    if (!m_settings || origin.issuer != m_settings->issuer.toStdString()) {
        return std::nullopt;
    }
    try {
        if (m_verifier) {
            return m_verifier->verify(jwt, m_ledger.now());
        }
    } catch (const Error& error) {
        if (error.code() != ErrorCode::Unauthenticated) {
            throw;
        }
        if (!isAwaited(origin.keyId)) {
            // Its key may yet be published, also under an ID that is known, or under none.
            lookUpSoon();
            throw;
        }
    }
    lookUpSoon();
    throw Error(ErrorCode::TimedOut, "The site has yet to fetch the identity provider's key.",
                "Try again in a moment.");
}

UserId IdentityProvider::userNamedBy(std::string_view jwt) const
{
    const auto named = attempt([&] { return m_verifier.value().verifySignature(jwt).ids.at(Service::Mcptt); });
    return named.ok() ? named.value() : UserId();
}

bool IdentityProvider::isAwaited(const std::string& keyId)
{
    if (keyId.empty() || m_published.contains(keyId)) {
        return false;
    }
    if (m_missing.size() < mostKeysSought) {
        m_missing.try_emplace(keyId, std::chrono::steady_clock::now() + waitForLateKey);
    }
    const auto missing = m_missing.find(keyId);
    return missing == m_missing.end() || m_publishedAt < missing->second;
}

void IdentityProvider::followSettings()
{
    const QString edition = editionOfSettings(m_ledger.state(), api::IdentityProviderSettings::settingName);
    if (std::exchange(m_edition, edition) == edition) {
        return;
    }
    const auto before = std::exchange(m_settings, storedSettings<api::IdentityProviderSettings>(m_ledger.state()));
    if (!before || !m_settings || !trustsTheSame(*before, *m_settings)) {
        m_verifier.reset();
        m_missing.clear();
        delete m_lookup;
        lookUp();
    }
}

void IdentityProvider::lookUpSoon()
{
    if (!std::exchange(m_isInDoubt, true)) {
        m_timer.start(std::chrono::ceil<std::chrono::milliseconds>(m_notBefore.remainingTimeAsDuration()));
    }
}

void IdentityProvider::lookUp()
{
    if (m_settings && !m_lookup) {
        m_notBefore.setRemainingTime(leastBetweenLookups);
        m_isInDoubt = false;
        m_lookup = new IssuerLookup(
            m_outbound, *m_settings,
            [alive = QPointer(this), started = std::chrono::steady_clock::now()](const IssuerLookup::Result& result) {
                if (alive) {
                    alive->take(started, result);
                }
            });
    }
}

// While the issuer cannot be reached, or publishes no key at all, the keys that it last published stand.
void IdentityProvider::take(SteadyTime started, const IssuerLookup::Result& result)
{
    m_lookup.clear();
    if (result.test.passed) {
        m_verifier = verifierFor(*m_settings, m_ledger.identities().domain, result.keys);
        m_published.clear();
        std::ranges::transform(result.keys, std::inserter(m_published, m_published.end()),
                               &documents::PublishedKey::id);
        m_publishedAt = started;
    } else {
        qCWarning(siteLog).noquote() << "Fetching the identity provider's keys failed:"
                                     << result.test.steps.last().detail;
    }
    std::erase_if(m_missing, [this, started](const auto& missing) {
        return m_published.contains(missing.first) || missing.second + betweenLookups < started;
    });
    const bool awaitsKey =
        std::ranges::any_of(m_missing, [started](const auto& missing) { return started < missing.second; });
    if (m_isInDoubt || awaitsKey) {
        m_timer.start(leastBetweenLookups);
    } else {
        m_timer.start(result.test.passed ? std::chrono::seconds(betweenLookups) : afterFailedLookup);
    }
    if (m_settings->jwksUrl.isEmpty() && result.test.steps.first().passed) {
        logFailure("Noting the identity provider's endpoints", [&] { noteEndpoints(result.settings); });
    }
}

void IdentityProvider::noteEndpoints(const api::IdentityProviderSettings& discovered)
{
    if (discovered.authorizationEndpoint == m_settings->authorizationEndpoint &&
        discovered.tokenEndpoint == m_settings->tokenEndpoint) {
        return;
    }
    const WriteLock writeLock(m_ledger);
    if (m_settings && trustsTheSame(*m_settings, discovered)) {
        Change change(m_ledger);
        storeSettings(change, discovered);
        change.commitUnaudited();
    }
}

} // namespace muster::site
