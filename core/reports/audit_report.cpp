#include "api/json.h"
#include "model/text.h"
#include "reports/report.h"
#include "reports/wording.h"

namespace muster::reports {
namespace {

QList<api::AuditRow> oldestFirst(const api::AuditExtract& extract)
{
    return {extract.rows.crbegin(), extract.rows.crend()};
}

api::AuditVerdict verdictOf(const api::AuditExtract& extract)
{
    return extract.chain.value_or(api::AuditVerdict{.problem = "It was not checked."});
}

QList<ReportFact> filtersOf(const api::AuditSelection& selection)
{
    QList<ReportFact> facts{{"From", selection.from ? timeText(*selection.from) : QString()},
                            {"Until", selection.until ? timeText(*selection.until) : QString()},
                            {"Only by operator", selection.operatorName},
                            {"Only about group", selection.group},
                            {"Only about member", selection.user},
                            {"Only containing", selection.containing}};
    facts.removeIf([](const ReportFact& fact) { return fact.value.isEmpty(); });
    return facts;
}

// Key IDs are written as in the other reports, so that a spreadsheet takes none for a number.
QString idsCell(QStringList ids)
{
    for (QString& id : ids) {
        id.prepend(id.startsWith("sip:") ? "" : "0x");
    }
    return ids.join(u' ');
}

} // namespace

Document documentOf(const api::AuditExtract& extract)
{
    Section section{"Rows, oldest first",
                    extract.rows.isEmpty() ? "None matches." : "",
                    {{"No.", ColumnKind::Number},
                     {"Time (UTC)", ColumnKind::Code},
                     {"Operator"},
                     {"Action", ColumnKind::Word},
                     {"Target"},
                     {"What happened"}}};
    section.rows.reserve(extract.rows.size());
    for (const api::AuditRow& row : oldestFirst(extract)) {
        const QString who = row.workstation.isEmpty() ? row.operatorName : row.operatorName + " at " + row.workstation;
        section.rows.append({{QString::number(row.number), plainTime(row.time), who, row.action, row.target,
                              row.abridged().detailWithIds()}});
    }
    const api::AuditVerdict chain = verdictOf(extract);
    const QList<ReportFact> filters = filtersOf(extract.selection);
    const QString verdict =
        chain.intact
            ? QString("The chain is intact: it has %1, none changed, missing or moved.").arg(counted(chain.rows, "row"))
            : "THE CHAIN IS BROKEN. " + chain.problem;
    const QString extent = filters.isEmpty()
                               ? "This is the whole log."
                               : QString("These filters select %1.").arg(counted(extract.rows.size(), "row"));
    return {"Audit log", originInWords(extract.origin), verdict + u' ' + extent, filters, {section}};
}

// The verdict is on every row, so that it survives sorting and filtering.
sheets::CellTable tableOf(const api::AuditExtract& extract)
{
    // A spreadsheet's cell holds 32,767 characters, and key IDs grow by two each.
    constexpr qsizetype longestCell = 26000;
    const api::AuditVerdict chain = verdictOf(extract);
    const QString verdict = chain.intact ? "intact" : "broken: " + chain.problem;
    sheets::CellTable table{
        .headings = {"Row", "Time", "Operator", "Workstation", "Action", "Target", "Detail", "Chain", "IDs"}};
    table.rows.reserve(extract.rows.size());
    for (const api::AuditRow& row : oldestFirst(extract)) {
        for (const api::AuditRow& part : row.inParts(longestCell)) {
            table.rows.append({QString::number(row.number), timeCell(row.time), row.operatorName, row.workstation,
                               row.action, row.target, part.detail, verdict, idsCell(part.ids)});
        }
    }
    return table;
}

QJsonObject jsonOf(const api::AuditExtract& extract)
{
    QJsonObject json = jsonHead("audit", extract.origin);
    json.insert("selection", api::toJson(extract.selection));
    json.insert("chain", api::toJson(verdictOf(extract)));
    json.insert("rows", api::toJson(oldestFirst(extract)));
    return json;
}

} // namespace muster::reports
