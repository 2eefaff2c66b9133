#include "base/attempt.h"
#include "site/operators/requests/request_rows.h"
#include "site/operators/views/history_views.h"
#include "site/operators/views/key_views.h"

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

// Years of records take long to read, so this has a connection and a thread of its own.
void answerVerify(const Invocation& in, const api::AuditVerify& /*request*/)
{
    Storage& storage = in.site.ledger.storage();
    const auto verify = [place = storage.settings().databaseIn(storage.paths()), key = storage.siteKey()] {
        store::Database database(place, store::Database::Mode::Open);
        const store::ChainVerdict audit = store::AuditLog(database, key).verify();
        const store::ChainVerdict custody = store::CustodyLog(database, key).verify();
        const QString problem = audit.problem.isEmpty() ? custody.problem : audit.problem;
        return api::AuditVerdict{problem.isEmpty(), audit.rows, problem, custody.rows};
    };
    const auto answer = [&storage, done = in.done](const Outcome<api::AuditVerdict>& verdict) {
        done(attempt([&] {
            storage.scrubJournal();
            return api::Answer{api::toJson(verdict.value())};
        }));
    };
    in.site.workers.run(verify, answer, Workers::Urgency::Background);
}

} // namespace

std::vector<RequestRow> custodyRequests()
{
    return {custodyRow(listKeys),     custodyRow(showKey),     custodyRow(listHolders),
            custodyRow(listHeldKeys), custodyRow(showHistory), row(answerVerify)};
}

} // namespace muster::site
