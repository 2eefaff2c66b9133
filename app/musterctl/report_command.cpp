#include "api/json.h"
#include "api/requests/site_requests.h"
#include "app/common/output.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/commands.h"
#include "reports/document.h"
#include "reports/report.h"
#include "site/site_folder.h"

#include <QCoreApplication>
#include <QFileInfo>
#include <QJsonDocument>
#include <QProcess>
#include <QStandardPaths>

namespace muster::app {

/// Has the program `muster-typeset` make the PDF.
QByteArray typesetApart(const reports::Document& document);

QByteArray typesetApart(const reports::Document& document)
{
    // Beside this program where it was built, and out of the way where it is installed.
    const QString here = QCoreApplication::applicationDirPath();
    const QString program =
        QStandardPaths::findExecutable("muster-typeset", {here, here + "/" MUSTER_PRIVATE_PROGRAMS});
    if (program.isEmpty()) {
        fail(ErrorCode::NotFound, "The program muster-typeset, which makes PDFs, is missing.",
             "Install Muster again, or ask for CSV or JSON.");
    }
    QProcess process;
    process.start(program, QStringList());
    process.write(QJsonDocument(api::toJson(document).toObject()).toJson(QJsonDocument::Compact));
    process.closeWriteChannel();
    if (!process.waitForFinished(-1) || process.exitStatus() != QProcess::NormalExit || process.exitCode() != 0) {
        const QString said = QString::fromUtf8(process.readAllStandardError()).trimmed();
        fail(ErrorCode::File, "Cannot make the PDF. " + (said.isEmpty() ? process.errorString() + u'.' : said));
    }
    return process.readAllStandardOutput();
}

namespace {

void printAuditRows(const QList<api::AuditRow>& rows)
{
    TextTable table({"ROW", "TIME", "OPERATOR", "WORKSTATION", "ACTION", "TARGET", "DETAIL"});
    for (const api::AuditRow& row : rows) {
        table.add({QString::number(row.number), isoTime(row.time), row.operatorName, row.workstation, row.action,
                   row.target, row.detail});
    }
    table.print();
}

ExitStatus listAudit(const Arguments& arguments)
{
    constexpr int most = std::numeric_limits<int>::max();
    const api::AuditList request{.limit = arguments.integer("--limit", 1, most).value_or(0),
                                 .before = arguments.integer("--before", 1, most).value_or(0),
                                 .from = parsed(arguments, "--from", parseIsoTime),
                                 .until = parsed(arguments, "--until", api::parsePeriodEnd),
                                 .operatorName = arguments.value("--by"),
                                 .group = arguments.value("--group"),
                                 .user = arguments.value("--user"),
                                 .abridged = !arguments.has("--json")};
    return printReply(arguments, SiteLink(arguments).call(request), printAuditRows);
}

ExitStatus verifyAudit(const Arguments& arguments)
{
    const api::AuditVerdict verdict = SiteLink(arguments).call(api::AuditVerify{});
    if (arguments.has("--json")) {
        printJson(api::toJson(verdict));
    } else if (verdict.intact) {
        printLine(QString("The audit chain is intact: %1.").arg(counted(verdict.rows, "row")));
    }
    if (!verdict.intact) {
        fail(ErrorCode::Storage, "The audit chain is broken. " + verdict.problem,
             "Keep a copy of the site's folder, and find out who could write to it.");
    }
    return ExitStatus::Done;
}

} // namespace

Command auditCommand()
{
    return {
        .name = "audit",
        .summary = "Read and verify the record of who did what",
        .commands =
            {
                {"list",
                 "List the audit rows, oldest first",
                 {option("--limit", "N", "Only the newest N"), option("--before", "ROW", "Only rows before this one"),
                  option("--from", "TIME", "Only rows from then on"),
                  option("--until", "TIME", "Only rows up to then, or to the end of that date"),
                  option("--by", "OPERATOR", "Only what this operator did"),
                  option("--group", "GROUP", "Only rows about this group or regroup"),
                  option("--user", "USER", "Only rows about this user")},
                 {"musterctl --site county audit list --limit 20"},
                 listAudit},
                {"verify",
                 "Check that nothing in it or in the custody record was changed; exit with 1 if it was",
                 {},
                 {"musterctl --site county audit verify"},
                 verifyAudit},
            },
    };
}

namespace {

reports::Format formatAskedFor(const Arguments& arguments)
{
    const QString out = arguments.value("--out");
    const std::optional<reports::Format> byName = reports::formatOf(out);
    const std::optional<reports::Format> given = parsed(arguments, "--format", named<reports::Format>);
    if (!arguments.has("--out")) {
        if (given == reports::Format::Pdf) {
            fail(ErrorCode::WrongCall, "A PDF needs a file.", "Add --out FILE.");
        }
        if (given == reports::Format::Csv && arguments.has("--json")) {
            fail(ErrorCode::WrongCall, "--json and --format csv each ask for standard output.", "Give one of the two.");
        }
        return given.value_or(arguments.has("--json") ? reports::Format::Json : reports::Format::Csv);
    }
    if (given && byName && given != byName) {
        fail(ErrorCode::WrongCall,
             QString("%1 is not a name for a file in %2.").arg(quoted(out), nameOf(*given).toUpper()),
             "Change the name, or leave --format out.");
    }
    if (given) {
        return *given;
    }
    if (!byName) {
        fail(ErrorCode::WrongCall, QString("The name %1 does not tell the format.").arg(quoted(out)),
             "End it in .pdf, .csv or .json, or add --format.");
    }
    return *byName;
}

void requirePlaceForReport(const QString& out)
{
    if (reports::checkDestination(out) && site::holdsSite(QFileInfo(out).absolutePath())) {
        fail(ErrorCode::File, QString("A report would replace %1, which is in a site's folder.").arg(quoted(out)),
             "Save it elsewhere.");
    }
}

template <typename Request>
typename Request::Reply gatherAll(const SiteLink& site, const Request& request)
{
    typename Request::Reply whole = site.call(request);
    if constexpr (requires { request.after; }) {
        for (Request further = request; !whole.next.isEmpty();) {
            further.after = whole.next;
            const typename Request::Reply part = site.call(further);
            whole.rows.append(part.rows);
            whole.next = part.next;
        }
    }
    return whole;
}

/// Returns what the report was made from.
template <typename Request>
typename Request::Reply makeReport(const Arguments& arguments, const Request& request)
{
    const reports::Format format = formatAskedFor(arguments);
    const std::optional<QString> out = arguments.valueIfGiven("--out");
    if (out) {
        requirePlaceForReport(*out);
    }
    typename Request::Reply findings = gatherAll(SiteLink(arguments), request);
    const QByteArray content = reports::render(findings, format, typesetApart);
    if (!out) {
        printFile(content);
        return findings;
    }
    reports::save(*out, content);
    if (arguments.has("--json")) {
        printJson(QJsonObject{{"file", *out}, {"format", nameOf(format)}});
    } else {
        printLine(QString("The report is saved as %1.").arg(*out));
    }
    return findings;
}

ExitStatus reportKeys(const Arguments& arguments)
{
    makeReport(arguments, api::ReportKeys{arguments.value("GROUP")});
    return ExitStatus::Done;
}

ExitStatus reportLockOut(const Arguments& arguments)
{
    const int ordinal = arguments.integer("--number", 1, std::numeric_limits<int>::max()).value_or(0);
    makeReport(arguments, api::ReportLockOut{arguments.value("USER"), ordinal});
    return ExitStatus::Done;
}

ExitStatus reportAudit(const Arguments& arguments)
{
    const api::AuditSelection selection{.from = parsed(arguments, "--from", parseIsoTime),
                                        .until = parsed(arguments, "--until", api::parsePeriodEnd),
                                        .operatorName = arguments.value("--by"),
                                        .group = arguments.value("--group"),
                                        .user = arguments.value("--user"),
                                        .containing = arguments.value("--containing")};
    const api::AuditExtract extract = makeReport(arguments, api::ReportAudit{selection});
    if (extract.chain && !extract.chain->intact) {
        fail(ErrorCode::Storage, "The report is made, but the audit chain is broken. " + extract.chain->problem,
             "Keep a copy of the site's folder, and find out who could write to it.");
    }
    return ExitStatus::Done;
}

void printLockOuts(const QList<api::LockOutSummary>& lockOuts)
{
    if (lockOuts.isEmpty()) {
        printLine("There has been no lock-out.");
        return;
    }
    TextTable table({"TIME", "MEMBER", "ID", "NUMBER", "BY", "REINSTATED"});
    for (const api::LockOutSummary& each : lockOuts) {
        table.add({isoTime(each.time), each.user.name, each.user.id.text(), QString::number(each.ordinal), each.madeBy,
                   each.reinstated ? isoTime(*each.reinstated) : "no"});
    }
    table.print();
}

ExitStatus listLockOuts(const Arguments& arguments)
{
    return printReply(arguments, SiteLink(arguments).call(api::ReportLockOuts{arguments.value("USER")}), printLockOuts);
}

} // namespace

Command reportCommand()
{
    const Parameter out = option("--out", "FILE", "Save it here, and do not print it; the extension tells the format");
    const Parameter format =
        option("--format", "FORMAT", "Without --out it is csv, or json with --json").oneOf({"pdf", "csv", "json"});
    const Parameter user = argument("USER", "A name or an MC ID, also of a user who has been deleted");
    return {
        .name = "report",
        .summary = "Make a report as PDF, CSV or JSON",
        .commands =
            {
                {"keys",
                 "Each member's key state, on the whole site or in one group or regroup",
                 {argument("GROUP", "A name or an MC ID").optional(), out, format},
                 {"musterctl --site county report keys --out keys.pdf",
                  "musterctl --site county report keys \"Fire North\" --format csv"},
                 reportKeys},
                {"lock-out",
                 "What a lost radio could have, what replaced it, and who is still to confirm",
                 {user, option("--number", "N", "The user's Nth lock-out, and not the last"), out, format},
                 {"musterctl --site county report lock-out \"Engine 1\" --out engine1.pdf"},
                 reportLockOut},
                {"lock-outs",
                 "List the lock-outs that are on record, newest first",
                 {user.optional()},
                 {"musterctl --site county report lock-outs"},
                 listLockOuts},
                {"audit",
                 "The audit log, with the verdict on its chain; exit with 1 if that is broken",
                 {option("--from", "TIME", "Only rows from then on"),
                  option("--until", "TIME", "Only rows up to then, or to the end of that date"),
                  option("--by", "OPERATOR", "Only what this operator did"),
                  option("--group", "GROUP", "Only rows about this group or regroup"),
                  option("--user", "USER", "Only rows about this user"),
                  option("--containing", "TEXT", "Only rows that have this text, letter case aside"), out, format},
                 {"musterctl --site county report audit --from 2030-01-01T00:00Z --out audit.pdf"},
                 reportAudit},
            },
    };
}

} // namespace muster::app
