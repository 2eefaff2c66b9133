#include "sheets/roster_cells.h"

#include "model/ids.h"
#include "model/text.h"
#include "sheets/csv_writer.h"

#include <QRegularExpression>

namespace muster::sheets {
namespace {

constexpr const char* keepAsText = "Format the column as text, and enter the ID again.";

bool isOneOf(QStringView cell, std::initializer_list<QStringView> words)
{
    return std::ranges::any_of(words, [cell](QStringView word) {
        return cell.size() == word.size() && cell.compare(word, Qt::CaseInsensitive) == 0;
    });
}

bool isWordForNothing(QStringView cell)
{
    return isOneOf(cell, {u"n/a", u"null", u"\\N", u"–", u"—"}) || cell == u"NaN";
}

bool isFailedFormula(QStringView cell)
{
    static const QRegularExpression failure(R"(\A(#N/A|#NV|#[A-Z/0]+[!?]|#{3,})\z)");
    return cell.startsWith(u'#') && failure.match(cell.toString()).hasMatch();
}

// Apostrophes before it aside.
bool readsAsNoValue(QStringView cell)
{
    while (cell.startsWith(u'\'')) {
        cell = cell.sliced(1);
    }
    return isWordForNothing(cell) || isFailedFormula(cell);
}

QString textIn(const QString& cell)
{
    if (isFailedFormula(cell)) {
        fail(ErrorCode::InvalidValue, quoted(cell) + " stands for a missing value.", "Fill the cell in, or empty it.");
    }
    if (cell.contains(u'\n') && (cell.contains(u',') || cell.contains(u';') || cell.contains(u'\t'))) {
        fail(ErrorCode::InvalidValue, "The cell runs over several lines.",
             "Remove the line break, or look for a stray quote.");
    }
    // How some programs make a spreadsheet keep leading zeros.
    if (cell.size() > 3 && cell.startsWith(u"=\"") && cell.endsWith(u'"')) {
        return cell.sliced(2).chopped(1);
    }
    return cell.startsWith(u'\'') && readsAsNoValue(cell) ? cell.sliced(1) : unguarded(cell);
}

// Undoes what a spreadsheet does to a number, where no digit has been lost.
QString digitsIn(const QString& text)
{
    static const QRegularExpression scientific(R"(\A(\d)(?:[.,](\d+))?[Ee]([+-]\d+)\z)");
    static const QRegularExpression whole(R"(\A'?(\d+)([.,]00?)?\z)");
    static const QRegularExpression reformatted(R"(\A(\d+[.,]0+|\d{1,3}([.,'’\s\x{a0}\x{202f}]\d{3})+)\z)");
    static const QRegularExpression date(
        R"(\A((19|20)\d\d-[01]\d-[0-3]\d|\d\d?-(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)(-\d+)?)\z)");
    if (const QRegularExpressionMatch parts = whole.match(text); parts.hasMatch()) {
        return parts.captured(1);
    }
    if (const QRegularExpressionMatch parts = scientific.match(text); parts.hasMatch()) {
        if (parts.capturedLength(2) != parts.captured(3).toInt()) {
            fail(ErrorCode::InvalidValue, quoted(text) + " is an ID that a spreadsheet has rounded.", keepAsText);
        }
        return parts.captured(1) + parts.captured(2);
    }
    if (reformatted.match(text).hasMatch()) {
        fail(ErrorCode::InvalidValue, quoted(text) + " is an ID that a spreadsheet has reformatted.", keepAsText);
    }
    if (date.match(text).hasMatch()) {
        fail(ErrorCode::InvalidValue, quoted(text) + " is an ID that a spreadsheet has made a date.", keepAsText);
    }
    return text;
}

} // namespace

bool isBlank(const QString& cell)
{
    return cell.isEmpty() || cell == u'-' || isWordForNothing(cell);
}

bool looksLikeId(const QString& cell)
{
    static const QRegularExpression id(R"(\A(?!(col|column|field|spalte)_?\d)[^\s,;/]*[\p{Nd}@][^\s,;/]*\z)",
                                       QRegularExpression::CaseInsensitiveOption);
    constexpr qsizetype longestId = 255;
    return cell.size() <= longestId && id.match(cell).hasMatch();
}

std::optional<bool> asMark(const QString& cell)
{
    if (isOneOf(cell, {u"x",   u"×", u"✓",   u"✔",    u"✔\ufe0f", u"✅", u"☑",    u"√",   u"•",    u"●",  u"*", u"1",
                       u"1.0", u"y", u"yes", u"true", u"j",       u"ja", u"wahr", u"oui", u"vrai", u"si", u"sí"})) {
        return true;
    }
    if (isOneOf(cell, {u"0", u"0.0", u"☐", u"n", u"no", u"false", u"nein", u"falsch", u"non", u"faux", u"nee"})) {
        return false;
    }
    return std::nullopt;
}

QString idInCell(const QString& cell, const QString& domain)
{
    if (isBlank(cell)) {
        return {};
    }
    QString text = textIn(cell);
    if (text.startsWith(u'=')) {
        fail(ErrorCode::InvalidValue, quoted(cell) + " is a formula.", "Save its value instead.");
    }
    if (isOneOf(text, {u"total", u"totals", u"sum", u"summe", u"gesamt"})) {
        fail(ErrorCode::InvalidValue, quoted(cell) + " looks like a row of totals.",
             "Remove the row, or write the ID with its domain.");
    }
    if (isOneOf(text, {u"inf", u"-inf", u"infinity", u"none", u"tbd", u"unknown"})) {
        fail(ErrorCode::InvalidValue, quoted(cell) + " stands for a missing value.",
             "Fill the cell in, or write the ID with its domain.");
    }
    if (text.startsWith(u'<') && text.endsWith(u'>')) {
        text = text.sliced(1).chopped(1);
    }
    const bool mayBeNumber = !text.isEmpty() && (text.front().isDigit() || text.front() == u'\'');
    return normalisedMcId(mayBeNumber ? digitsIn(text) : text, domain);
}

QString nameInCell(const QString& cell)
{
    return isBlank(cell) ? QString() : checkedName(textIn(cell));
}

std::optional<bool> markInCell(const QString& cell)
{
    const std::optional<bool> mark = asMark(cell);
    if (!mark && !isBlank(cell)) {
        fail(ErrorCode::InvalidValue, quoted(cell) + " is neither yes nor no.", "Write x or yes, or empty the cell.");
    }
    return mark;
}

bool hasListSeparator(const QString& cell)
{
    return cell.contains(u';') || cell.contains(u'|') || cell.contains(u'\n');
}

QStringList listInCell(const QString& cell, bool commasSplit)
{
    const bool hasSeparator = hasListSeparator(cell);
    if (!hasSeparator && !commasSplit && cell.contains(u',')) {
        fail(ErrorCode::InvalidValue, quoted(cell) + " could be one name or several, as other rows use no commas.",
             "Put a semicolon between them, or after this one if it is a single name.");
    }
    QString list = cell;
    QStringList items;
    for (const QString& item : list.replace(u'|', u';').replace(hasSeparator ? u'\n' : u',', u';').split(u';')) {
        if (!isBlank(item.trimmed())) {
            items.append(item.trimmed());
        }
    }
    return items;
}

QString cellForName(const QString& name)
{
    return readsAsNoValue(name) ? u'\'' + name : name;
}

} // namespace muster::sheets
