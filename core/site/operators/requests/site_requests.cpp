#include "base/attempt.h"
#include "site/health/problem_watch.h"
#include "site/operators/requests/access_control.h"
#include "site/operators/requests/request_rows.h"
#include "site/operators/requests/settings.h"
#include "site/operators/views/user_views.h"
#include "site/rules/upkeep/key_export.h"

// The requests that need the listeners, the workers or the change notifier, and so answer by themselves.
namespace muster::site {
namespace {

SettingsContext settingsContextOf(const Invocation& in)
{
    return {in.site.ledger, in.site.listeners, in.caller.author(), in.call.preview};
}

template <typename Request>
RequestRow settingsRow(api::Report (*handler)(const SettingsContext&, const Request&))
{
    return rowFor<Request>([handler](const Invocation& in) {
        in.done(api::Answer{api::toJson(handler(settingsContextOf(in), argumentsOf<Request>(in.call)))});
    });
}

void answerSettings(const Invocation& in, const api::SiteSettingsRequest& /*request*/)
{
    in.done(api::Answer{api::toJson(showSettings(in.site.ledger, in.site.listeners))});
}

void answerClock(const Invocation& in, const api::SiteClock& /*request*/)
{
    Change change(in.site.ledger, in.caller.author());
    change.describe(change.domain(),
                    QString("The site takes its clock, which says %1, to be right.").arg(timeText(change.now())));
    if (!in.call.preview) {
        in.site.ledger.clockWatch().believeWallClock();
        change.commit(api::SiteClock::route.name);
    }
    in.done(api::Answer{api::toJson(api::Report{change.summary(), in.call.preview, true})});
}

// An export leaves no receipt. It only gives out a file, so a caller who has lost the reply gets a new one.
void answerExport(const Invocation& in, const api::GroupExportKeys& request)
{
    Change change(in.site.ledger, {in.caller.name, in.caller.workstation.text(), {}, in.caller.basis});
    std::vector<mikey::Envelope> envelopes = recordExport(change, request);
    api::Report report;
    reportOn(change, in.call.preview, report);
    if (in.call.preview) {
        in.done(api::Answer{api::toJson(report)});
        return;
    }
    ExportSealing sealing(std::move(envelopes), in.site.kms(), in.site.workers, change.random());
    change.commit(api::GroupExportKeys::route.name);
    sealing.deliverTo([done = in.done, report](const Outcome<api::PrivateFile>& file) {
        done(attempt([&] { return api::Answer{api::toJson(report), {file.value()}}; }));
    });
}

void answerStatus(const Invocation& in, const api::SiteStatus& /*request*/)
{
    in.done(
        api::Answer{api::toJson(showSite(in.site.ledger, in.site.listeners != nullptr, in.site.problems.review()))});
}

void answerBoard(const Invocation& in, const api::SiteBoard& request)
{
    // These come first, since finding them may raise the revision.
    QList<api::Problem> problems = in.site.problems.known();
    api::BoardView board = in.site.changeNotifier.view(request);
    board.problems = std::move(problems);
    in.done(api::Answer{api::toJson(board)});
}

// Encoding every user of a large site takes longer than listing them, and radios should not wait for it.
void answerUserChanges(const Invocation& in, const api::UserChanges& request)
{
    in.site.workers.run(
        [view = in.site.changeNotifier.users(request), done = in.done] {
            done(api::Answer{api::toJson(view)});
            return true;
        },
        [](const Outcome<bool>& /*answered*/) {}, Workers::Urgency::Urgent);
}

void answerChanges(const Invocation& in, const api::SiteChanges& request)
{
    // The change that ends a sign-in also ends this wait, so its console learns of it at once.
    const auto answer = [&signIns = in.site.access.signIns(), &ledger = in.site.ledger, caller = in.caller,
                         done = in.done](qint64 revision) {
        done(attempt([&] {
            if (ledger.replication().isDatabaseAway()) {
                ledger.replication().catchUp(); // Throws why, which sends the console to another node.
            }
            signIns.current(caller);
            return api::Answer{api::toJson(api::Revision{revision})};
        }));
    };
    in.site.changeNotifier.awaitChange(request.after, answer);
}

} // namespace

std::vector<RequestRow> siteRequests()
{
    return {row(answerStatus), row(answerBoard),    row(answerChanges),         row(answerUserChanges),
            row(answerExport), row(answerSettings), settingsRow(changeAddress), settingsRow(changeCertificate),
            row(answerClock)};
}

} // namespace muster::site
