#include "site/health/problems.h"

#include "base/attempt.h"
#include "model/text.h"
#include "site/outbound/outside_kms.h"
#include "site/rules/nodes/tls_certificates.h"

#include <QFileInfo>
#include <QStorageInfo>

namespace muster::site {
namespace {

constexpr qint64 octetsInMebibyte = 1 << 20;
constexpr qint64 leastFreeSpace = octetsInMebibyte;
constexpr qint64 lowFreeSpace = 256 * octetsInMebibyte;
constexpr std::chrono::days longestWithoutBackup{7};

using Problems = QList<api::Problem>;

api::Problem minorProblem(const char* code, const Reason& reason)
{
    return {code, false, inEnglish(reason), reason};
}

api::Problem graveProblem(const char* code, const Reason& reason)
{
    return {code, true, inEnglish(reason), reason};
}

api::Problem graveProblem(ErrorCode code, const Reason& reason)
{
    return graveProblem(std::string(nameOf(code)).c_str(), reason);
}

api::Problem problemOfFailure(const Error& error, ReasonCode wording)
{
    return graveProblem(error.code(), {wording, {QString::fromUtf8(error.what()).simplified()}});
}

void checkSaving(const Ledger& ledger, bool isBehind, Problems& problems)
{
    const std::optional<Error>& failure = ledger.saveFailure();
    if (failure && failure->code() != ErrorCode::DatabaseAway) {
        problems.append(problemOfFailure(*failure, ReasonCode::CannotSave));
    } else if (isBehind) {
        problems.append(graveProblem(ErrorCode::Storage, {ReasonCode::BehindWithSaving}));
    }
}

void checkDisk(const Ledger& ledger, Problems& problems)
{
    if (!ledger.storage().settings().databaseUrl.isEmpty()) {
        return;
    }
    const QString& database = ledger.storage().paths().database;
    // Some file systems give no figures.
    if (const QStorageInfo disk(database); disk.isValid() && disk.bytesTotal() > 0) {
        if (const auto problem = problemOfDisk(disk.bytesAvailable(), QFileInfo(database).size())) {
            problems.append(*problem);
        }
    }
}

void checkHold(const Ledger& ledger, Problems& problems)
{
    if (const Policy& policy = ledger.state().policy(); policy.restoredFrom) {
        problems.append(
            graveProblem(ErrorCode::OnHold, policy.holdCause.isEmpty()
                                                ? Reason{ReasonCode::HeldAfterRestore, {timeText(*policy.restoredFrom)}}
                                                : Reason{ReasonCode::HeldFor, {}, {policy.holdCause}}));
    }
}

// A small step is more often a correction than a fault, and is no reason to take a node out of service.
void checkClock(const Ledger& ledger, Problems& problems)
{
    using namespace std::chrono;
    const milliseconds error = ledger.clockWatch().error();
    if (error.count() == 0) {
        return;
    }
    const bool isLarge = abs(error) > hours(23);
    const Reason reason{error.count() > 0 ? ReasonCode::ClockAhead : ReasonCode::ClockBehind,
                        {durationText(isLarge ? minutes(round<days>(abs(error))) : round<minutes>(abs(error)))}};
    problems.append(isLarge ? graveProblem("clock", reason) : minorProblem("clock", reason));
}

void checkAlarms(const Ledger& ledger, Problems& problems)
{
    for (const auto& [kind, code, wording] :
         {std::tuple(AlarmKind::TwoClaimants, "two_claimants", ReasonCode::TwoClaimants),
          std::tuple(AlarmKind::FurtherRadio, "further_radio", ReasonCode::FurtherRadio)}) {
        QStringList names;
        for (const auto& [id, alarm] : ledger.state().all<Alarm>()) {
            if (alarm.kind == kind) {
                names.append(ledger.state().user(alarm.user)->name);
            }
        }
        if (!names.isEmpty()) {
            problems.append(minorProblem(code, {wording, {listed(names)}}));
        }
    }
}

void checkNodes(const Ledger& ledger, Problems& problems)
{
    QStringList stopped;
    for (const auto& [url, node] : ledger.state().nodes()) {
        if (!node.isRunning()) {
            stopped.append(url);
        }
    }
    if (!stopped.isEmpty()) {
        problems.append(minorProblem("node_stopped", {ReasonCode::NodesStopped, {listed(stopped)}}));
    }
}

void checkPartners(const Ledger& ledger, Problems& problems)
{
    for (const auto& [domain, contact] : ledger.state().all<PartnerContact>()) {
        if (!contact.isUp()) {
            problems.append(minorProblem("partner_down", {ReasonCode::PartnerDown, {domain}, {contact.trouble}}));
        }
    }
}

void checkOutsideKms(const Ledger& ledger, Problems& problems)
{
    if (const Reason warning = outsideKmsWarning(ledger); !warning.isEmpty()) {
        problems.append(haveOutsideKeysEnded(ledger) ? graveProblem("outside_kms", warning)
                                                     : minorProblem("outside_kms", warning));
    }
}

void checkCertificates(const Ledger& ledger, Problems& problems)
{
    for (const Reason& warning : certificateWarnings(ledger)) {
        problems.append(minorProblem("certificate", warning));
    }
}

void checkBackup(const Ledger& ledger, Problems& problems)
{
    if (ledger.storage().settings().training || ledger.storage().settings().drill) {
        return;
    }
    if (const std::optional<Instant>& last = ledger.state().policy().lastBackup) {
        // A backup that a wrong clock has dated far ahead does not put this off.
        if (std::chrono::abs(ledger.now() - *last) >= longestWithoutBackup) {
            problems.append(minorProblem("no_backup", {ReasonCode::BackupIsOld, {timeText(*last)}}));
        }
    } else if (const auto first = ledger.storage().audit().list({.limit = 1, .keepsOldest = true});
               !first.isEmpty() && ledger.now() - first.first().time >= longestWithoutBackup) {
        problems.append(minorProblem("no_backup", {ReasonCode::NeverBackedUp}));
    }
}

} // namespace

std::optional<api::Problem> problemOfDisk(qint64 free, qint64 sizeOfDatabase)
{
    if (free < leastFreeSpace) {
        return graveProblem("disk_full", {ReasonCode::DiskFull});
    }
    // A backup takes a copy of the database. The sentence names the bound, so that it does not change with each write.
    const qint64 wanted = (sizeOfDatabase / lowFreeSpace + 1) * lowFreeSpace;
    if (free < wanted) {
        return minorProblem("disk_low", {ReasonCode::DiskLow, {QString::number(wanted / octetsInMebibyte)}});
    }
    return std::nullopt;
}

QList<api::Problem> findProblems(Ledger& ledger, bool isBehind)
{
    Problems fromDatabase;
    const auto read = attempt([&] {
        ledger.replication().catchUp();
        for (const auto check : {checkCertificates, checkBackup}) {
            check(ledger, fromDatabase);
        }
    });

    Problems problems;
    if (read.ok()) {
        checkSaving(ledger, isBehind, problems);
    } else if (read.error().code() == ErrorCode::DatabaseAway) {
        problems.append(graveProblem(ErrorCode::DatabaseAway, {ReasonCode::WithoutDatabase}));
    } else {
        problems.append(problemOfFailure(read.error(), ReasonCode::CannotRead));
    }
    // These need no database, so they go by what the node last knew while that is away.
    for (const auto check :
         {checkHold, checkClock, checkAlarms, checkDisk, checkOutsideKms, checkNodes, checkPartners}) {
        check(ledger, problems);
    }
    problems += fromDatabase;
    std::ranges::stable_partition(problems, &api::Problem::grave);
    return problems;
}

} // namespace muster::site
