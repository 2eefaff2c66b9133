#include "api/requests/roster_requests.h"
#include "api/requests/site_requests.h"
#include "app/common/output.h"
#include "app/musterctl/change_command.h"
#include "app/musterctl/commands.h"
#include "platform/files.h"
#include "sheets/csv_writer.h"
#include "sheets/roster_reader.h"
#include "sheets/roster_writer.h"

#include <QFileInfo>

namespace muster::app {
namespace {

sheets::ColumnChoice columnChoiceIn(const QString& text)
{
    const QStringList fields = choicesOf<sheets::RosterField>();
    const qsizetype sign = text.lastIndexOf(u'=');
    const QString field = text.mid(sign + 1).trimmed().toLower();
    if (sign < 1 || !fields.contains(field)) {
        fail(ErrorCode::WrongCall, QString("--column: %1 is not COLUMN=FIELD.").arg(quoted(text)),
             QString("COLUMN is a heading or a number, and FIELD is one of: %1.").arg(fields.join(", ")));
    }
    return {text.first(sign), named<sheets::RosterField>(field)};
}

sheets::RosterChoices rosterChoicesIn(const Arguments& arguments)
{
    sheets::RosterChoices choices{arguments.value("--encoding"), arguments.value("--sheet"),
                                  arguments.integer("--heading-line", 0, std::numeric_limits<int>::max())};
    for (const QString& text : arguments.values("--column")) {
        choices.columns.append(columnChoiceIn(text));
    }
    return choices;
}

void printReading(const sheets::RosterReading& reading)
{
    printLine(QString("Read %1, with %2:")
                  .arg(reading.sheet.isEmpty() ? "as " + reading.encoding : "from the sheet " + quoted(reading.sheet),
                       reading.headingLine == 0 ? "no headings"
                                                : "the headings on line " + QString::number(reading.headingLine)));
    TextTable columns({"COLUMN", "HEADING", "READ AS", "FIRST VALUE"});
    for (qsizetype number = 1; const sheets::Column& column : reading.columns) {
        columns.add({QString::number(number++), column.heading, column.field ? nameOf(*column.field) : "?",
                     column.examples.value(0).simplified().left(60)});
    }
    printLine();
    columns.print();
    printLine();
}

QJsonObject jsonOfReading(const sheets::RosterReading& reading)
{
    const auto orNull = [](const QString& text) { return text.isEmpty() ? QJsonValue() : text; };
    QJsonArray columns;
    for (const sheets::Column& column : reading.columns) {
        columns.append(QJsonObject{{"heading", column.heading}, {"field", api::toJson(column.field)}});
    }
    return {{"encoding", orNull(reading.encoding)},
            {"sheet", orNull(reading.sheet)},
            {"heading_line", reading.headingLine},
            {"columns", columns}};
}

// After a real import, only the members who were cut off are listed one by one.
void printRosterChanges(const api::RosterReport& report)
{
    TextTable table({"CHANGE", "NAME", "ID", "DETAIL"});
    bool isEmpty = true;
    for (const api::RosterChange& change : report.changes) {
        if (report.dryRun || change.action <= api::RosterAction::Leave) {
            table.add({nameOf(change.action), change.name, change.id, change.detail + change.groups.join("; ")});
            isEmpty = false;
        }
    }
    if (!isEmpty) {
        table.print();
        printLine();
    }
}

ExitStatus importRoster(const Arguments& arguments)
{
    const sheets::RosterChoices choices = rosterChoicesIn(arguments);
    const bool isDryRun = arguments.has("--dry-run");
    const std::optional<int> confirmed = arguments.integer("--confirm-removals", 0, std::numeric_limits<int>::max());
    const QString path = arguments.value("FILE");
    const Bytes file = platform::readFile(path, sheets::largestRosterFile);
    const ChangeCommand change(arguments);
    const sheets::RosterReading reading =
        sheets::examineRoster(file, change.site().call(api::SiteStatus{}).domain, choices);
    if (isDryRun && !arguments.has("--json")) {
        printReading(reading);
    }
    if (!reading.mistakes.isEmpty() && !isDryRun && reading.mistakes.first().line <= reading.headingLine) {
        printMessage("--dry-run shows how the columns were understood, and --column corrects that.");
    }
    reading.requireNoMistakes();

    api::RosterImport request = api::importOf(reading.roster, QFileInfo(path).fileName());
    request.removeMembers = arguments.has("--remove-members");
    request.removeUsers = arguments.has("--remove-users");
    request.confirmRemovals = confirmed;
    api::RosterReport report = change.send(request);
    report.warnings = reading.warnings + report.warnings;
    if (report.needsConfirming() && confirmed != report.removalCount) {
        report.warnings.append(
            QString("It removes %1 users, so the import needs --confirm-removals %1.").arg(report.removalCount));
    }
    if (arguments.has("--json")) {
        QJsonObject json = api::toJson(report).toObject();
        json.insert("reading", jsonOfReading(reading));
        printJson(json);
    } else {
        printRosterChanges(report);
        printReport(report);
    }
    return change.awaitRadios(report);
}

ExitStatus exportRoster(const Arguments& arguments)
{
    const QString path = arguments.value("--out");
    const Roster roster = api::rosterOf(SiteLink(arguments).call(api::RosterExport{}));
    platform::replacePrivateFile(path, asBytes(sheets::writeCsv(sheets::tableOf(roster)).toStdString()));
    if (arguments.has("--json")) {
        printJson(
            QJsonObject{{"file", path}, {"user_count", roster.users.size()}, {"group_count", roster.groups.size()}});
    } else {
        printLine(QString("%1 has %2 and %3.")
                      .arg(path, counted(roster.users.size(), "user"), counted(roster.groups.size(), "group")));
    }
    return ExitStatus::Done;
}

} // namespace

Command importCommand()
{
    return {"import",
            "Add the users and groups of a roster, all or nothing",
            changeParameters({
                argument("FILE", "CSV, TSV or XLSX, in most layouts; --dry-run shows how it is understood"),
                repeatedOption("--column", "COLUMN=FIELD",
                               "Say what a column, by heading or number, holds: " +
                                   choicesOf<sheets::RosterField>().join(", ")),
                option("--heading-line", "N", "The line that has the headings; 0 if there are none"),
                option("--encoding", "NAME", "The text's encoding, such as windows-1250"),
                option("--sheet", "SHEET", "A workbook's sheet, by name or number"),
                flag("--remove-members", "Take out of each group in the roster the members that it does not list"),
                flag("--remove-users", "Delete the users that the roster lacks"),
                option("--confirm-removals", "N", "How many users those two remove; needed for more than 5"),
            }),
            {"musterctl --site county import roster.csv",
             "musterctl --site county import fleet.xlsx --sheet Radios --column Tactical=name --dry-run",
             "musterctl --site county import roster.csv --remove-members --wait 30"},
            importRoster};
}

Command exportCommand()
{
    return {"export",
            "Write the users, groups and memberships as a roster that imports back the same",
            {option("--out", "FILE", "The CSV file to write").required()},
            {"musterctl --site county export --out roster.csv"},
            exportRoster};
}

} // namespace muster::app
