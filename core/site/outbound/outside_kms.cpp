#include "site/outbound/outside_kms.h"

#include "api/requests/kms_requests.h"
#include "model/text.h"
#include "site/ledger/log.h"
#include "site/ledger/secret_names.h"
#include "site/ledger/stored_settings.h"
#include "site/outbound/kms_exchange.h"
#include "site/rules/nodes/nodes.h"

namespace muster::site {
namespace {

constexpr std::chrono::seconds betweenLooksAtKeys{1};
constexpr std::chrono::minutes betweenExchanges{1};
constexpr std::chrono::days noticeOfKeysRunningOut{2};

} // namespace

void keepOutsideKeys(Change& change, const Kms& kms, const QString& url, OutsideKeys keys)
{
    const Identities& site = change.ledger().identities();
    const std::uint64_t period = keys.certificate.periodAt(change.now());
    if (keys.certificate != kms.certificate()) {
        endEveryRadioConnection(change);
    } else if (kms.isOutside()) {
        for (const mikey::KeySet& held : kms.outsideKeys()->keySets) {
            if (held.periodNumber + 1 >= period && keys.find(held.uri, held.periodNumber) == nullptr) {
                keys.keySets.push_back(held);
            }
        }
    }
    const bool hasNext = keys.find(site.gms, period + 1) != nullptr && keys.find(site.server, period + 1) != nullptr;
    change.eraseSecret(secrets::outsideKmsKeys);
    change.putSecret(secrets::outsideKmsKeys, keys.write());
    storeSettings(change, StoredKms{api::KmsView{QString::fromStdString(keys.certificate.uri), url,
                                                 keys.certificate.periods().startOf(period + (hasNext ? 2 : 1))},
                                    change.now(), std::chrono::seconds(keys.certificate.keyPeriod)});
}

Reason outsideKmsWarning(const Ledger& ledger)
{
    const std::optional<StoredKms> kms = storedSettings<StoredKms>(ledger.state());
    if (!kms ||
        *kms->keysUntil - ledger.now() > std::min<std::chrono::seconds>(noticeOfKeysRunningOut, kms->period / 8)) {
        return {};
    }
    return {ReasonCode::OutsideKeysEnd, {kms->uri, timeText(*kms->keysUntil)}};
}

bool haveOutsideKeysEnded(const Ledger& ledger)
{
    const std::optional<StoredKms> kms = storedSettings<StoredKms>(ledger.state());
    return kms && *kms->keysUntil <= ledger.now();
}

OutsideKmsWatch::OutsideKmsWatch(Ledger& ledger, Kms& kms, Outbound& outbound)
    : m_ledger(ledger), m_kms(kms), m_outbound(outbound)
{
    m_timer.callOnTimeout(this, [this] { logFailure("Asking the outside KMS", [this] { exchangeIfDue(); }); });
    m_timer.start(betweenLooksAtKeys);
}

void OutsideKmsWatch::exchangeIfDue()
{
    if (!m_kms.isOutside() || !m_notBefore.hasExpired() || m_ledger.replication().isDatabaseAway() ||
        !isLeadingNode(m_ledger)) {
        return;
    }
    const std::optional<StoredKms> stored = storedSettings<StoredKms>(m_ledger.state());
    if (!stored || *stored->keysUntil - m_ledger.now() > stored->period / 4) {
        return;
    }
    m_notBefore.setRemainingTime(betweenExchanges);
    const QString edition = editionOfSettings(m_ledger.state(), StoredKms::settingName);
    new KmsExchange(m_outbound, storedKmsAccounts(m_ledger), m_ledger,
                    [alive = QPointer(this), edition](const api::ConnectionTest& test, const auto& keys) {
                        if (!test.passed) {
                            qCWarning(siteLog).noquote()
                                << "Asking the outside KMS failed:" << test.steps.last().detail;
                        } else if (alive) {
                            logFailure("Keeping the outside KMS's keys", [&] { alive->take(edition, *keys); });
                        }
                    });
}

void OutsideKmsWatch::take(const QString& edition, const OutsideKeys& keys)
{
    const WriteLock writeLock(m_ledger);
    if (edition != editionOfSettings(m_ledger.state(), StoredKms::settingName)) {
        return;
    }
    if (keys.certificate != m_kms.certificate()) {
        fail(ErrorCode::UnknownKms, "The KMS has another certificate now, which would cut off every radio and partner.",
             "To take it up, set the KMS again.");
    }
    Change change(m_ledger, "site");
    const StoredKms before = *storedSettings<StoredKms>(change.state());
    keepOutsideKeys(change, m_kms, before.url, keys);
    const Instant until = *storedSettings<StoredKms>(change.state())->keysUntil;
    if (until != before.keysUntil) {
        change.describe(before.uri,
                        QString("The site has identity keys from %1 until %2.").arg(before.uri, timeText(until)));
        change.commit("kms.renewed");
    }
}

} // namespace muster::site
