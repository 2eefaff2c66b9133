#include "site/ledger/secret_names.h"
#include "site/ledger/stored_settings.h"
#include "site/operators/requests/access_control.h"
#include "site/operators/requests/request_rows.h"
#include "site/outbound/kms_exchange.h"
#include "site/outbound/outside_kms.h"
#include "site/rules/nodes/nodes.h"

namespace muster::site {
namespace {

api::KmsView showKms(const Ledger& ledger, const api::KmsShow& /*request*/)
{
    return storedSettings<api::KmsView>(ledger.state())
        .value_or(api::KmsView{QString::fromStdString(ledger.identities().kms)});
}

void requireNoPartners(const SiteState& state)
{
    if (!state.partners().empty()) {
        fail(ErrorCode::Conflict, "The site's partners know it by its present KMS.",
             "Remove them, change the KMS, and then exchange offers again.");
    }
}

void describeNewKms(Change& change, const Kms& kms, const documents::ServerAccount& account)
{
    const QString uri = QString::fromStdString(account.kmsUri);
    if (!kms.isOutside() || kms.certificate().uri != account.kmsUri) {
        requireNoPartners(change.state());
        change.warn(QString("Every radio is disconnected, and must get its own identity keys from %1 before it can "
                            "return. Software radios cannot.")
                        .arg(uri));
        change.warn(
            QString("A lock-out here does not stop %1 from giving the lost radio identity keys. Bar it there too.")
                .arg(uri));
    }
    change.describe(
        uri, QString("The site takes its identity keys from the KMS %1, and seals every key under its certificate.")
                 .arg(uri));
}

void keepKmsAccounts(Change& change, const std::vector<api::PrivateFile>& files)
{
    for (std::size_t i = 0; i < kmsAccountSecrets.size(); ++i) {
        if (i < files.size()) {
            change.putSecret(kmsAccountSecrets[i], crypto::SecretBytes(files[i].reveal()));
        } else {
            change.eraseSecret(kmsAccountSecrets[i]);
        }
    }
}

void warnOfMissingKeySets(Change& change, const OutsideKeys& keys)
{
    const std::uint64_t period = keys.certificate.periodAt(change.now());
    if (const std::string& cms = change.ledger().identities().cms; keys.find(cms, period) == nullptr) {
        change.warn(QString("The KMS gave no keys for %1, so the site cannot open a CSK that a handset sends to its "
                            "CMS. If handsets do, add an account for that identity.")
                        .arg(QString::fromStdString(cms)));
    }
}

void setKms(const Invocation& in, const api::KmsSet& request)
{
    const std::vector<documents::ServerAccount> accounts = readKmsAccounts(request.files);
    const documents::ServerAccount& account = accounts.front();
    if (in.call.preview) {
        for (const documents::ServerAccount& each : accounts) {
            const client::AccountLine trial(each, in.site.outbound.environment());
        }
        Change change(in.site.ledger);
        describeNewKms(change, in.site.kms(), account);
        in.done(api::Answer{api::toJson(
            api::Report{.summary = change.summary(), .dryRun = true, .changed = true, .warnings = change.warnings()})});
        return;
    }
    const auto keep = [site = in.site, caller = in.caller, account,
                       files = request.files](const api::ConnectionTest& test, const std::optional<OutsideKeys>& keys) {
        test.requirePassed();
        const WriteLock writeLock(site.ledger);
        site.access.requireRight(caller, api::KmsSet::route);
        const Kms& kms = site.kms();
        return answerChange<api::KmsSet>(site, caller, false, [&](Change& change) {
            describeNewKms(change, kms, account);
            if (keys->certificate != kms.certificate()) {
                requireNoPartners(change.state());
            }
            keepKmsAccounts(change, files);
            warnOfMissingKeySets(change, *keys);
            keepOutsideKeys(change, kms, QString::fromStdString(account.kmsUrl), *keys);
        });
    };
    new KmsExchange(in.site.outbound, accounts, in.site.ledger,
                    [keep, done = in.done](const auto& test, const auto& keys) {
                        done(attempt([&] { return keep(test, keys); }));
                    });
}

void requireOutsideKms(const SiteState& state)
{
    if (state.setting(api::KmsView::settingName) == nullptr) {
        fail(ErrorCode::NotFound, "The site uses its own KMS.", "Give the account file of an outside one.");
    }
}

void removeKms(Change& change, const api::KmsRemove& /*request*/)
{
    requireOutsideKms(change.state());
    requireNoPartners(change.state());
    change.erase(Setting{api::KmsView::settingName});
    keepKmsAccounts(change, {});
    change.eraseSecret(secrets::outsideKmsKeys);
    endEveryRadioConnection(change);
    const QString own = QString::fromStdString(change.ledger().identities().kms);
    change.describe(own, QString("The site goes back to its own KMS, %1.").arg(own));
    change.warn("Every radio is disconnected, and must get its identity keys from this site before it can return.");
}

void testKms(const Invocation& in, const api::KmsTest& request)
{
    if (request.files.empty()) {
        requireOutsideKms(in.site.ledger.state());
    }
    new KmsExchange(in.site.outbound,
                    request.files.empty() ? storedKmsAccounts(in.site.ledger) : readKmsAccounts(request.files),
                    in.site.ledger, [done = in.done](const api::ConnectionTest& test, const auto& /*keys*/) {
                        done(api::Answer{api::toJson(test)});
                    });
}

} // namespace

std::vector<RequestRow> outsideKmsRequests()
{
    return {row(showKms), row(setKms), row(removeKms), row(testKms)};
}

} // namespace muster::site
