#include "api/requests/site_requests.h"
#include "app/common/text_table.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/commands.h"

namespace muster::app {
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
                                 .until = parsed(arguments, "--until", parseIsoTime),
                                 .operatorName = arguments.value("--by"),
                                 .group = arguments.value("--group"),
                                 .user = arguments.value("--user")};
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
                  option("--from", "TIME", "Only rows from then on"), option("--until", "TIME", "Only rows up to then"),
                  option("--by", "OPERATOR", "Only what this operator did"),
                  option("--group", "GROUP", "Only rows about this group or regroup"),
                  option("--user", "USER", "Only rows about this user")},
                 {"musterctl --site county audit list --limit 20"},
                 listAudit},
                {"verify",
                 "Check that no row was changed, removed or reordered; exit with 1 if one was",
                 {},
                 {"musterctl --site county audit verify"},
                 verifyAudit},
            },
    };
}

} // namespace muster::app
