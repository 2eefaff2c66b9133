#include "sheets/workbook.h"

#include "model/text.h"
#include "sheets/zip_archive.h"

#include <QDate>
#include <QDir>
#include <QRegularExpression>
#include <QXmlStreamReader>

#include <cmath>

namespace muster::sheets {
namespace {

// A format's section for positive numbers, with a null character for each digit. Nothing if it has more than that.
std::optional<QString> digitPattern(const QString& format)
{
    QString pattern;
    bool isQuoted = false;
    bool isEscaped = false;
    for (const QChar c : format) {
        if (std::exchange(isEscaped, false) || (isQuoted && c != u'"') || QStringView(u"-+() ").contains(c)) {
            pattern += c;
        } else if (c == u'"') {
            isQuoted = !isQuoted;
        } else if (c == u'\\') {
            isEscaped = true;
        } else if (c == u'0') {
            pattern += QChar::Null;
        } else if (c == u';') {
            break;
        } else if (c != u'#') {
            return std::nullopt;
        }
    }
    return pattern.contains(QChar::Null) ? std::optional(pattern) : std::nullopt;
}

QString filledIn(QString pattern, QString digits)
{
    const qsizetype places = pattern.count(QChar::Null);
    const qsizetype first = pattern.indexOf(QChar::Null);
    digits = digits.rightJustified(places, u'0');
    const qsizetype surplus = digits.size() - places;
    qsizetype next = surplus;
    for (QChar& c : pattern) {
        c = c.isNull() ? digits.at(next++) : c;
    }
    return pattern.insert(first, digits.first(surplus));
}

bool isDateFormat(const QString& format)
{
    static const QRegularExpression date(R"(\A(?:"[^"]*"|\\.|\[[^\]]*\]|[^"\\\[dmy])*+[dmy])",
                                         QRegularExpression::CaseInsensitiveOption);
    return date.match(format).hasMatch();
}

// The code of a number format that a workbook gives only by its number, as far as `numberAsText` cares.
QString builtInFormat(int number)
{
    constexpr int firstDate = 14;
    constexpr int lastDate = 22;
    return number >= firstDate && number <= lastDate ? "yyyy-mm-dd" : "";
}

// A numeric cell's value as text. A format of zeros and literals, such as `00000` or `"E"000`, is applied, so leading
// zeros survive. A date is written as ISO 8601, and a number too long to be exact with an exponent.
QString numberAsText(const QString& value, const QString& format)
{
    // A spreadsheet keeps 15 digits.
    constexpr double firstInexact = 1e15;
    bool isNumber = false;
    const double number = value.toDouble(&isNumber);
    if (!isNumber || !std::isfinite(number)) {
        return value;
    }
    if (std::abs(number) >= firstInexact) {
        return QString::number(number, 'E', 5);
    }
    if (!format.isEmpty() && isDateFormat(format)) {
        return QDate(1899, 12, 30).addDays(static_cast<qint64>(number)).toString(Qt::ISODate);
    }
    if (number < 0 || number > std::floor(number)) {
        return QString::number(number, 'g', 15);
    }
    const QString digits = QString::number(static_cast<qint64>(number));
    const std::optional<QString> pattern = digitPattern(format);
    return pattern ? filledIn(*pattern, digits) : digits;
}

constexpr std::string_view zipSignature = "PK\x03\x04";
constexpr std::string_view compoundFileSignature = "\xd0\xcf\x11\xe0";
constexpr qsizetype mostUnpacked = qsizetype{192} << 20;
/// Of cells, the empty ones before a full one included, and of the characters in them.
constexpr qsizetype mostCells = 8'000'000;
constexpr qsizetype mostCharacters = 64'000'000;
constexpr qsizetype longestFormat = 255;
constexpr const char* saveAsXlsx = "Save it as .xlsx, or as \"CSV UTF-8\".";

[[noreturn]] void refuseDamagedWorkbook(const QString& why)
{
    fail(ErrorCode::Malformed, "The workbook is damaged: " + why + u'.', "Save it again.");
}

// Both the old format and an encrypted new one are compound files.
[[noreturn]] void refuseCompoundFile(std::string_view content)
{
    using namespace std::string_view_literals;
    if (content.find("E\0n\0c\0r\0y\0p\0t\0e\0d\0P\0a\0c\0k"sv) != std::string_view::npos) {
        fail(ErrorCode::Unsupported, "The workbook is encrypted with a password.",
             "Save a copy without one, or copy its cells and paste them.");
    }
    fail(ErrorCode::Unsupported, "The file is in the format of Excel 97 to 2003 (.xls).", saveAsXlsx);
}

/// One XML file in the workbook, walked element by element.
class WorkbookPart {
public:
    explicit WorkbookPart(const std::optional<QByteArray>& content) : m_xml(content.value_or("<none/>")) {}

    /// Moves to the next start of an element, at any depth; with `within`, only until that element ends.
    bool next(QStringView within = {})
    {
        while (!m_xml.atEnd()) {
            m_xml.readNext();
            if (m_xml.isDTD()) {
                refuseDamagedWorkbook("it declares a document type");
            }
            if (m_xml.isStartElement() || (m_xml.isEndElement() && is(within))) {
                return m_xml.isStartElement();
            }
        }
        if (m_xml.hasError()) {
            refuseDamagedWorkbook("its XML is not well formed");
        }
        return false;
    }

    bool is(QStringView name) const { return m_xml.name() == name; }
    QString text() { return m_xml.readElementText(); }

    /// In any namespace.
    QString attribute(QStringView name) const
    {
        const QXmlStreamAttributes all = m_xml.attributes();
        const auto found = std::ranges::find(all, name, &QXmlStreamAttribute::name);
        return found == all.end() ? QString() : found->value().toString();
    }

    /// The runs of a string up to the end of `within`, without their phonetic guides.
    QString richText(QStringView within)
    {
        QString runs;
        while (next(within)) {
            if (is(u"rPh")) {
                m_xml.skipCurrentElement();
            } else if (is(u"t")) {
                runs += text();
            }
        }
        // A carriage return is stored as an escape.
        return withoutPadding(runs.remove("_x000D_").replace("_x005F_", "_"));
    }

private:
    QXmlStreamReader m_xml;
};

// From 0, for a reference such as "AB12".
qsizetype columnIn(QStringView reference)
{
    constexpr qsizetype mostLetters = 3;
    qsizetype number = 0;
    for (const QChar c : reference.left(mostLetters)) {
        if (c < u'A' || c > u'Z') {
            break;
        }
        number = number * 26 + (c.unicode() - u'A' + 1);
    }
    return number - 1;
}

class WorkbookReader {
public:
    explicit WorkbookReader(ByteView file) : m_archive(file, mostUnpacked) {}

    QList<Sheet> read()
    {
        const QString main = linksOf({}).byType.value("officeDocument", "xl/workbook.xml");
        const std::optional<QByteArray> content = m_archive.unpack(main);
        if (!content || !main.endsWith(".xml")) {
            refuseOtherArchive(main);
        }
        const Links links = linksOf(main);
        readStrings(links.byType.value("sharedStrings"));
        readFormats(links.byType.value("styles"));

        QList<Sheet> sheets;
        for (WorkbookPart book(content); book.next();) {
            if (book.is(u"sheet")) {
                const QString state = book.attribute(u"state");
                sheets.append({book.attribute(u"name"), !state.isEmpty() && state != "visible",
                               readRowsOf(links.byId.value(book.attribute(u"id")))});
            }
        }
        if (sheets.isEmpty()) {
            fail(ErrorCode::Unsupported, "The file is an Office document, but has no sheets.", saveAsXlsx);
        }
        return sheets;
    }

private:
    struct Links {
        QHash<QString, QString> byId;
        QHash<QString, QString> byType;
    };

    [[noreturn]] void refuseOtherArchive(const QString& main)
    {
        QString format = main.endsWith(".bin") ? "a binary workbook (.xlsb)" : "a ZIP archive with no workbook in it";
        if (m_archive.unpack("mimetype").value_or("").contains("opendocument")) {
            format = "an OpenDocument file (.ods)";
        }
        fail(ErrorCode::Unsupported, QString("The file is %1.").arg(format), saveAsXlsx);
    }

    Links linksOf(const QString& part)
    {
        const QString folder = part.left(part.lastIndexOf(u'/') + 1);
        Links links;
        for (WorkbookPart xml(m_archive.unpack(folder + "_rels/" + part.mid(folder.size()) + ".rels")); xml.next();) {
            const QString target = xml.attribute(u"Target");
            const QString path = QDir::cleanPath(target.startsWith(u'/') ? target.sliced(1) : folder + target);
            links.byId.insert(xml.attribute(u"Id"), path);
            links.byType.insert(xml.attribute(u"Type").section(u'/', -1), path);
        }
        return links;
    }

    void readStrings(const QString& part)
    {
        for (WorkbookPart xml(m_archive.unpack(part)); xml.next();) {
            if (xml.is(u"si")) {
                spend(1, 0);
                m_strings.append(xml.richText(u"si"));
            }
        }
    }

    void readFormats(const QString& part)
    {
        QHash<int, QString> codes;
        for (WorkbookPart xml(m_archive.unpack(part)); xml.next();) {
            if (xml.is(u"numFmt")) {
                codes.insert(xml.attribute(u"numFmtId").toInt(), xml.attribute(u"formatCode").left(longestFormat));
            } else if (xml.is(u"cellXfs")) {
                while (xml.next(u"cellXfs")) {
                    if (const int number = xml.attribute(u"numFmtId").toInt(); xml.is(u"xf")) {
                        spend(1, 0);
                        m_formats.append(codes.value(number, builtInFormat(number)));
                    }
                }
            }
        }
    }

    QList<SheetRow> readRowsOf(const QString& part)
    {
        const std::optional<QByteArray> content = m_archive.unpack(part);
        if (!content) {
            refuseDamagedWorkbook("a sheet is missing");
        }
        QList<SheetRow> rows;
        qsizetype line = 0;
        for (WorkbookPart xml(content); xml.next();) {
            if (xml.is(u"row")) {
                line = std::max<qsizetype>(line + 1, xml.attribute(u"r").toInt());
                if (SheetRow row{line, readCells(xml)}; !row.cells.isEmpty()) {
                    rows.append(std::move(row));
                }
            } else if (xml.is(u"mergeCell")) {
                fillDown(rows, xml.attribute(u"ref"));
            }
        }
        return rows;
    }

    QStringList readCells(WorkbookPart& xml)
    {
        QStringList cells;
        for (qsizetype column = 0; xml.next(u"row");) {
            if (xml.is(u"c")) {
                column = std::max(column, columnIn(xml.attribute(u"r")));
                put(cells, column++, readCell(xml));
            }
        }
        return cells;
    }

    QString readCell(WorkbookPart& xml)
    {
        const QString type = xml.attribute(u"t");
        const QString format = m_formats.value(xml.attribute(u"s").toInt());
        if (type == "inlineStr") {
            return xml.richText(u"c");
        }
        QString value;
        bool isFormula = false;
        while (xml.next(u"c")) {
            isFormula = isFormula || xml.is(u"f");
            if (xml.is(u"v")) {
                value = withoutPadding(xml.text());
            }
        }
        if (value.isEmpty()) {
            // The program that wrote this formula did not work it out.
            return isFormula && type != "str" ? "#FORMULA!" : "";
        }
        if (type == "s") {
            bool isIndex = false;
            const qsizetype index = value.toUInt(&isIndex);
            if (!isIndex || index >= m_strings.size()) {
                refuseDamagedWorkbook("a cell's text is missing");
            }
            return m_strings.at(index);
        }
        if (type == "b") {
            return value == "0" ? "FALSE" : "TRUE";
        }
        return type.isEmpty() || type == "n" ? numberAsText(value, format) : value;
    }

    // A cell that is merged over several rows speaks for each.
    void fillDown(QList<SheetRow>& rows, const QString& range)
    {
        static const QRegularExpression form(R"(\A[A-Z]+(\d+):[A-Z]+(\d+)\z)");
        const QRegularExpressionMatch lines = form.match(range);
        const qsizetype first = lines.captured(1).toInt();
        const qsizetype last = lines.captured(2).toInt();
        auto row = std::ranges::lower_bound(rows, first, {}, &SheetRow::line);
        if (row == rows.end() || row->line != first) {
            return;
        }
        const qsizetype column = columnIn(range);
        const QString value = row->cells.value(column);
        for (++row; !value.isEmpty() && row != rows.end() && row->line <= last; ++row) {
            put(row->cells, column, value);
        }
    }

    void put(QStringList& cells, qsizetype column, const QString& value)
    {
        if (!value.isEmpty()) {
            spend(std::max<qsizetype>(1, column + 1 - cells.size()), value.size());
            cells.resize(std::max(cells.size(), column + 1));
            cells[column] = value;
        }
    }

    void spend(qsizetype cells, qsizetype characters)
    {
        m_cells += cells;
        m_characters += characters;
        if (m_cells > mostCells || m_characters > mostCharacters) {
            fail(ErrorCode::TooLarge, "The workbook has too much in it for a roster.",
                 "Save the roster's sheet alone, or as \"CSV UTF-8\".");
        }
    }

    ZipArchive m_archive;
    QStringList m_strings;
    /// By the number of a cell's style.
    QStringList m_formats;
    qsizetype m_cells = 0;
    qsizetype m_characters = 0;
};

} // namespace

bool isWorkbook(ByteView file)
{
    return asText(file).starts_with(zipSignature) || asText(file).starts_with(compoundFileSignature);
}

QList<Sheet> readWorkbook(ByteView file)
{
    if (asText(file).starts_with(compoundFileSignature)) {
        refuseCompoundFile(asText(file));
    }
    return WorkbookReader(file).read();
}

} // namespace muster::sheets
