#include "site/outbound/identity_provider.h"

#include "site/ledger/log.h"
#include "site/ledger/stored_settings.h"
#include "site/outbound/issuer_lookup.h"

namespace muster::site {
namespace {

/// So long a key that the issuer has withdrawn may still be believed.
constexpr std::chrono::minutes betweenLookups{5};
constexpr std::chrono::seconds afterFailedLookup{10};
/// Anybody can name a key, and must not be able to make the site flood the issuer.
constexpr std::chrono::seconds leastBetweenLookups{1};
constexpr std::size_t mostKeysSought = 100;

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
    const bool isNew = !origin.keyId.empty() && !m_published.contains(origin.keyId) && !m_absent.contains(origin.keyId);
    if (isNew && m_sought.size() < mostKeysSought) {
        m_sought.insert(origin.keyId);
        m_timer.start(std::chrono::ceil<std::chrono::milliseconds>(m_notBefore.remainingTimeAsDuration()));
    }
    if (isNew || !m_verifier) {
        throw Error(ErrorCode::TimedOut, "The site has yet to fetch the identity provider's key.",
                    "Try again in a moment.");
    }
    return m_verifier->verify(jwt, m_ledger.now());
}

void IdentityProvider::followSettings()
{
    const QString edition = editionOfSettings(m_ledger.state(), api::IdentityProviderSettings::settingName);
    if (std::exchange(m_edition, edition) != edition) {
        m_settings = storedSettings<api::IdentityProviderSettings>(m_ledger.state());
        m_verifier.reset();
        m_absent.clear();
        delete m_lookup;
        lookUp();
    }
}

void IdentityProvider::lookUp()
{
    if (m_settings && !m_lookup) {
        m_notBefore.setRemainingTime(leastBetweenLookups);
        m_askedFor = m_sought;
        m_lookup =
            new IssuerLookup(m_outbound, *m_settings, [alive = QPointer(this)](const auto& test, const auto& keys) {
                if (alive) {
                    alive->take(test, keys);
                }
            });
    }
}

// While the issuer cannot be reached, the keys that it last published stand.
void IdentityProvider::take(const api::ConnectionTest& test,
                            const std::optional<std::vector<documents::PublishedKey>>& keys)
{
    m_lookup.clear();
    if (!test.passed) {
        qCWarning(siteLog).noquote() << "Fetching the identity provider's keys failed:" << test.steps.last().detail;
    }
    if (!keys) {
        m_timer.start(afterFailedLookup);
        return;
    }
    m_verifier = verifierFor(*m_settings, m_ledger.identities().domain, *keys);
    m_published.clear();
    std::ranges::transform(*keys, std::inserter(m_published, m_published.end()), &documents::PublishedKey::id);
    m_absent = m_askedFor;
    // A key that was first named during the look-up may have been published after it.
    std::erase_if(m_sought,
                  [this](const std::string& id) { return m_absent.contains(id) || m_published.contains(id); });
    m_timer.start(m_sought.empty() ? std::chrono::milliseconds(betweenLookups)
                                   : std::chrono::milliseconds(leastBetweenLookups));
}

} // namespace muster::site
