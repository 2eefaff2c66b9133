#include "sheets/roster_reader.h"

#include "model/text.h"
#include "sheets/columns.h"
#include "sheets/delimited_text.h"
#include "sheets/roster_builder.h"
#include "sheets/text_decoding.h"
#include "sheets/workbook.h"

namespace muster::sheets {
namespace {

const Sheet& sheetCalled(const QList<Sheet>& sheets, const QString& text, const QStringList& names)
{
    const auto named = std::ranges::find_if(
        sheets, [&text](const Sheet& sheet) { return sheet.name.compare(text, Qt::CaseInsensitive) == 0; });
    const qsizetype index = named != sheets.end() ? named - sheets.begin() : text.toInt() - 1;
    if (index < 0 || index >= sheets.size()) {
        fail(ErrorCode::WrongCall, QString("The workbook has no sheet %1.").arg(quoted(text)),
             QString("It has %1.").arg(listed(names, 12)));
    }
    return sheets[index];
}

// The first that is shown and has known headings; failing that, the first that has anything.
const Sheet& likeliestSheet(const QList<Sheet>& sheets)
{
    return *std::ranges::max_element(sheets, {}, [](const Sheet& sheet) {
        const qsizetype line = findHeadingLine(sheet.rows);
        const auto headings = std::ranges::find(sheet.rows, line, &SheetRow::line);
        const qsizetype known = headings == sheet.rows.end() ? 0 : countHeadings(headings->cells);
        return std::tuple(!sheet.rows.isEmpty(), !sheet.isHidden, std::min<qsizetype>(known, 2));
    });
}

QList<SheetRow> rowsOfWorkbook(ByteView file, const QString& choice, RosterReading& reading)
{
    const QList<Sheet> sheets = readWorkbook(file);
    for (const Sheet& sheet : sheets) {
        reading.sheets.append(sheet.name);
    }
    const Sheet& taken = choice.isEmpty() ? likeliestSheet(sheets) : sheetCalled(sheets, choice, reading.sheets);
    reading.sheet = taken.name;
    QStringList others;
    for (const Sheet& sheet : sheets) {
        if (&sheet != &taken && !sheet.rows.isEmpty()) {
            others.append(quoted(sheet.name));
        }
    }
    if (choice.isEmpty() && !others.isEmpty()) {
        reading.warnings.append(QString("The sheet %1 is read, and not %2.").arg(quoted(taken.name), listed(others)));
    }
    return taken.rows;
}

QList<SheetRow> rowsOfText(ByteView file, const RosterChoices& choices, RosterReading& reading)
{
    if (!choices.sheet.isEmpty()) {
        fail(ErrorCode::WrongCall, "The file is text, which has no sheets.", "Name no sheet.");
    }
    const DecodedText decoded = decodeText(file, choices.encoding);
    reading.encoding = decoded.encoding;
    if (!decoded.warning.isEmpty()) {
        reading.warnings.append(decoded.warning);
    }
    return splitRows(decoded.text);
}

} // namespace

void RosterReading::requireNoMistakes() const
{
    if (mistakes.isEmpty()) {
        return;
    }
    QStringList lines;
    for (const Mistake& mistake : mistakes) {
        lines.append(mistake.sentence());
    }
    const QString subject = sheet.isEmpty() ? "The roster" : "The sheet " + quoted(sheet);
    fail(ErrorCode::InvalidValue,
         QString("%1 has %2:\n%3").arg(subject, counted(lines.size(), "mistake"), lines.join(u'\n')),
         "Nothing was imported. Correct the file, or say how it is to be read, and import it again.");
}

RosterReading examineRoster(ByteView file, const QString& domain, const RosterChoices& choices)
{
    constexpr qsizetype rowsShown = 12;
    RosterReading reading;
    const QList<SheetRow> rows =
        isWorkbook(file) ? rowsOfWorkbook(file, choices.sheet, reading) : rowsOfText(file, choices, reading);
    if (rows.isEmpty()) {
        fail(ErrorCode::Malformed, "The roster is empty.", "Check that it is the right file.");
    }

    const Layout layout =
        layoutOf(rows, choices.headingLine ? *choices.headingLine : findHeadingLine(rows), choices.columns);
    reading.firstRows = rows.mid(0, rowsShown);
    reading.headingLine = layout.headingLine;
    reading.columns = layout.columns;
    reading.warnings += layout.warnings;
    reading.mistakes = layout.mistakes;
    if (layout.body.isEmpty()) {
        reading.mistakes = {{0, 0, "There are no rows under the headings. Check that it is the right file."}};
    }
    if (reading.mistakes.isEmpty()) {
        reading.roster = readRows(layout, domain, reading.mistakes);
    }
    if (!reading.mistakes.isEmpty()) {
        reading.roster = {};
        std::ranges::stable_sort(reading.mistakes, {}, [](const Mistake& m) { return std::pair(m.line, m.column); });
    }
    return reading;
}

Roster readRoster(ByteView file, const QString& domain, const RosterChoices& choices)
{
    const RosterReading reading = examineRoster(file, domain, choices);
    reading.requireNoMistakes();
    return reading.roster;
}

} // namespace muster::sheets
