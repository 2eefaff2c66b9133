#include "site/operators/requests/access_control.h"
#include "site/operators/requests/request_rows.h"
#include "site/rules/upkeep/outgoing_backups.h"

// A backup leaves no receipt. It only gives out a file, so a caller who has lost the reply gets a new one.
namespace muster::site {
namespace {

constexpr qint64 largestWholeBackup = qint64{1} << 30;
constexpr qint64 backupPartSize = qint64{4} << 20;

api::Answer previewOfBackup()
{
    return {api::toJson(api::Report{"A backup is made and checked.", true, true})};
}

BackupJob backupJobFor(Ledger& ledger)
{
    ledger.saveWhatWasPutOff();
    return BackupJob(ledger);
}

void noteLastBackup(Change& change, Instant moment)
{
    Policy policy = change.state().policy();
    policy.lastBackup = moment;
    change.put(policy);
}

// The audit row is durable before any of the file leaves. `summarise` may add to the change.
void recordBackup(const RequestContext& site, const Caller& caller, const store::SiteKey& keyAtStart,
                  const std::function<QString(Change&)>& summarise)
{
    site.ledger.storage().scrubJournal();
    const WriteLock writeLock(site.ledger);
    site.access.requireRight(caller, api::SiteBackup::route);
    if (!keyAtStart.descendsFrom(site.ledger.storage().siteKey())) {
        fail(ErrorCode::Conflict, "The passphrase was changed while the backup was being made.", "Make it again.");
    }
    Change change(site.ledger, {caller.name, caller.workstation.text()});
    change.describe(change.domain(), summarise(change));
    change.commit(api::SiteBackup::route.name);
}

void answerBackup(const Invocation& in, const api::SiteBackup& /*request*/)
{
    if (in.call.preview) {
        in.done(previewOfBackup());
        return;
    }
    const auto makeWhole = [job = backupJobFor(in.site.ledger)] {
        MadeBackup made = job();
        if (made.size > largestWholeBackup) {
            fail(ErrorCode::TooLarge, "The backup is larger than 1 GiB, which is too much for one answer.",
                 "Fetch it in parts, with `musterctl site backup` or the request site.backup-begin.");
        }
        made.report.files.push_back(made.part(0, made.size));
        made.scratch.reset();
        return made;
    };
    const auto deliver = [site = in.site, caller = in.caller,
                          key = in.site.ledger.storage().siteKey()](const Outcome<MadeBackup>& made) {
        recordBackup(site, caller, key, [&made](Change& change) {
            noteLastBackup(change, made.value().moment);
            return made.value().report.summary;
        });
        return api::Answer{api::toJson(made.value().report), made.value().report.files};
    };
    in.site.workers.run(
        makeWhole, [deliver, done = in.done](const auto& made) { done(attempt([&] { return deliver(made); })); },
        Workers::Urgency::Background);
}

void answerBackupBegin(const Invocation& in, const api::SiteBackupBegin& /*request*/)
{
    if (in.call.preview) {
        in.done(previewOfBackup());
        return;
    }
    const api::BackupTicket reply{api::Report{.summary = "A backup is being made.", .changed = true},
                                  in.site.backups.begin()};
    const auto offer = [site = in.site, caller = in.caller, key = in.site.ledger.storage().siteKey(),
                        ticket = reply.ticket](const Outcome<MadeBackup>& made) {
        const auto recorded = attempt([&] {
            recordBackup(site, caller, key, [&made](Change& /*change*/) { return made.value().report.summary; });
        });
        site.backups.complete(ticket, recorded.ok() ? made : recorded.error());
    };
    in.site.workers.run(backupJobFor(in.site.ledger), offer, Workers::Urgency::Background);
    in.done(api::Answer{api::toJson(reply)});
}

void answerBackupPart(const Invocation& in, const api::SiteBackupPart& request)
{
    const auto answer = [offset = request.offset](const std::optional<Outcome<MadeBackup>>& made) -> api::Answer {
        if (!made) {
            return {api::toJson(api::BackupPartView())};
        }
        const MadeBackup& backup = made->value();
        return {api::toJson(api::BackupPartView{backup.report, backup.size}), {backup.part(offset, backupPartSize)}};
    };
    in.site.backups.await(request.ticket,
                          [answer, done = in.done](const auto& made) { done(attempt([&] { return answer(made); })); });
}

// The backup has its audit row already.
void answerBackupEnd(const Invocation& in, const api::SiteBackupEnd& request)
{
    const MadeBackup* made = in.site.backups.made(request.ticket);
    const bool counts = request.saved && made != nullptr;
    Change change(in.site.ledger);
    if (counts) {
        noteLastBackup(change, made->moment);
    }
    if (!in.call.preview) {
        in.site.backups.drop(request.ticket);
        change.commitUnaudited();
    }
    in.done(api::Answer{api::toJson(api::Report{
        counts ? "The backup counts as the site's last." : "The backup is dropped.", in.call.preview, true})});
}

} // namespace

std::vector<RequestRow> backupRequests()
{
    return {row(answerBackup), row(answerBackupBegin), row(answerBackupPart), row(answerBackupEnd)};
}

} // namespace muster::site
