#include "base/attempt.h"
#include "site/operators/requests/request_rows.h"
#include "site/operators/views/history_views.h"
#include "site/operators/views/key_views.h"
#include "site/rules/upkeep/repair.h"
#include "site/rules/upkeep/restore_hold.h"

// The requests that read the custody record.
namespace muster::site {
namespace {

/// A view for which radios' latest answers are first put on record.
template <typename Request, typename Reply>
RequestRow custodyRow(Reply (*view)(const Ledger&, const Request&))
{
    return rowFor<Request>([view](const Invocation& in) {
        in.site.ledger.saveWhatWasPutOff();
        in.done(api::Answer{api::toJson(view(in.site.ledger, argumentsOf<Request>(in.call)))});
    });
}

struct Verification {
    api::AuditVerdict verdict;
    /// Empty if the records are as the site left them.
    QString differences;
};

Verification verifyDatabase(const QString& place, const store::SiteKey& key)
{
    store::Database database(place, store::Database::Mode::Open);
    const store::ChainVerdict audit = store::AuditLog(database, key).verify();
    const store::ChainVerdict custody = store::CustodyLog(database, key).verify();
    QString differences;
    database.readAtOneMoment([&] {
        differences = store::loadSeal(database, key) ? store::salvageRecords(database, key).summary()
                                                     : "The seal over the records is missing, or was changed.";
    });
    const QString problem = !audit.problem.isEmpty()     ? audit.problem
                            : !custody.problem.isEmpty() ? custody.problem
                                                         : differences;
    return {{problem.isEmpty(), audit.rows, problem, custody.rows}, differences};
}

// Years of records take long to read, so this has a connection and a thread of its own.
void answerVerify(const Invocation& in, const api::AuditVerify& /*request*/)
{
    Ledger& ledger = in.site.ledger;
    const store::SiteKey key = ledger.storage().siteKey();
    const auto conclude = [&ledger, key](const Verification& found) {
        ledger.storage().scrubJournal();
        if (!found.verdict.intact) {
            const WriteLock writeLock(ledger);
            if (!key.descendsFrom(ledger.storage().siteKey())) {
                fail(ErrorCode::Conflict, "The site key was replaced during the check.", "Try again.");
            }
            if (!found.differences.isEmpty()) {
                Change change(ledger, "site");
                rewriteAlteredRecords(change, found.differences);
                change.commit(holdAction);
            }
        }
        return api::Answer{api::toJson(found.verdict)};
    };
    in.site.workers.run(
        std::bind_front(verifyDatabase, ledger.storage().settings().databaseIn(ledger.storage().paths()), key),
        [conclude, done = in.done](const Outcome<Verification>& found) {
            done(attempt([&] { return conclude(found.value()); }));
        },
        Workers::Urgency::Background);
}

} // namespace

std::vector<RequestRow> custodyRequests()
{
    return {custodyRow(listKeys),     custodyRow(showKey),     custodyRow(listHolders),
            custodyRow(listHeldKeys), custodyRow(showHistory), row(answerVerify)};
}

} // namespace muster::site
