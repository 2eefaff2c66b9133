#include "tests/sheets/roster_text.h"
#include "tests/sheets/workbook_parts.h"

#include <QStringEncoder>

namespace muster::tests {
namespace {

QString textRow(const QStringList& cells)
{
    QString xml;
    for (const QString& cell : cells) {
        xml += "<c t='inlineStr'><is><t>" + cell + "</t></is></c>";
    }
    return "<row>" + xml + "</row>";
}

} // namespace

class WorkbookTest : public QObject {
    Q_OBJECT

private slots:
    void cellsAreReadAsTheSpreadsheetShowsThem()
    {
        const QByteArray book = workbookWith(
            "<row r='3'><c r='B3' t='s'><v>0</v></c><c r='D3' t='s'><v>1</v></c></row>"
            "<row r='4'><c r='B4' s='1'><v>71</v></c><c r='C4' s='1'/><c r='D4' t='s'><v>2</v></c></row>"
            "<row r='5'><c r='B5' s='2'><v>7</v></c><c r='D5' t='str'><f>A1</f><v>Tug 2</v></c></row>"
            "<row r='6'><c r='B6'><v>7.00123456789E+11</v></c><c r='D6' t='inlineStr'><is><t>=Tug</t></is></c></row>");

        QCOMPARE(usersIn(book), QStringList({"sip:00071@example.org|Tug 1|", "sip:E007@example.org|Tug 2|",
                                             "sip:700123456789@example.org|=Tug|"}));
        QCOMPARE(readingOf(book).headingLine, 3);
    }

    void aMergedCellSpeaksForEachOfItsRows()
    {
        QCOMPARE(usersIn(workbookWith(textRow({"Group", "id"}) + textRow({"Port", "tug1"}) + textRow({"", "tug2"}) +
                                      textRow({"", "tug3"}) + "<mergeCells><mergeCell ref='A2:A3'/></mergeCells>")),
                 QStringList({"sip:tug1@example.org||Port", "sip:tug2@example.org||Port", "sip:tug3@example.org||"}));
    }

    void whatTheSpreadsheetHasSpoiltIsListed()
    {
        const QStringList lines =
            refusalOf(workbookWith(textRow({"id"}) + "<row><c><v>2.6201123456789E+15</v></c></row>"
                                                     "<row><c s='3'><v>46024</v></c></row>"
                                                     "<row r='9'><c><f>A1</f></c></row>"))
                .split(u'\n');
        QCOMPARE(lines.size(), 4);
        QCOMPARE(lines[0], "invalid_value: The sheet \"Fleet\" has 3 mistakes:");
        QVERIFY(lines[1].startsWith("Line 2, column 1: ") && lines[1].contains("rounded"));
        QVERIFY(lines[2].startsWith("Line 3, column 1: \"2026-01-02\"") && lines[2].contains("date"));
        QVERIFY(lines[3].startsWith("Line 9, column 1: ") && lines[3].contains("missing value"));
    }

    void ofSeveralSheetsOneIsTakenAndNamed()
    {
        const auto fleet = [](const char* id) { return textRow({"id", "name"}) + textRow({id, "Tug"}); };
        const QByteArray book = zipped(partsOfWorkbook({{"name='Notes'", textRow({"Ask the harbour master"})},
                                                        {"name='Old' state='hidden'", fleet("tug0")},
                                                        {"name='North'", fleet("tug1")},
                                                        {"name='South'", fleet("tug2")}}));

        QCOMPARE(usersIn(book), QStringList("sip:tug1@example.org|Tug|"));
        QCOMPARE(readingOf(book).warnings,
                 QStringList("The sheet \"North\" is read, and not \"Notes\", \"Old\" and \"South\"."));
        QCOMPARE(usersIn(book, {.sheet = "south"}), QStringList("sip:tug2@example.org|Tug|"));
        QCOMPARE(usersIn(book, {.sheet = "2"}), QStringList("sip:tug0@example.org|Tug|"));
        QVERIFY_FAILS(WrongCall, usersIn(book, {.sheet = "East"}));
    }

    void otherFilesAreNamedForWhatTheyAre()
    {
        const QByteArray compound = "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1";
        const QByteArray stream = QStringEncoder(QStringEncoder::Utf16LE).encode(u"EncryptedPackage");
        QVERIFY(refusalOf(compound).contains("(.xls)"));
        QVERIFY(refusalOf(compound + stream).contains("encrypted with a password"));
        QVERIFY(refusalOf(zipped({{"mimetype", "application/vnd.oasis.opendocument.spreadsheet"}})).contains("(.ods)"));
        QVERIFY(refusalOf(zipped({{"roster.csv", "id"}})).contains("no workbook in it"));
    }

    void aDamagedWorkbookIsRefused()
    {
        QVERIFY(refusalOf(workbookWith(textRow({"id"})).chopped(30)).contains("damaged or cut short"));
        QVERIFY(refusalOf(workbookWith("<row><c>")).contains("not well formed"));
        QVERIFY(refusalOf(workbookWith("<row><c t='s'><v>3</v></c></row>")).contains("a cell's text is missing"));
        ZipEntries parts = partsOfWorkbook({{"name='Fleet'", textRow({"id"})}});
        parts["xl/sharedStrings.xml"].prepend("<!DOCTYPE sst [<!ENTITY a 'b'>]>");
        QVERIFY(refusalOf(zipped(parts)).contains("document type"));
    }

    void aSmallFileCannotFillTheMemory()
    {
        ZipEntries parts = partsOfWorkbook({{"name='Fleet'", {}}});
        parts["xl/sharedStrings.xml"] = QByteArray(200 << 20, ' ');
        QVERIFY(refusalOf(zipped(parts)).startsWith("too_large: The workbook unpacks"));
        QVERIFY_FAILS(TooLarge, usersIn(workbookWith(QString("<row><c r='XFD1'><v>1</v></c></row>").repeated(600))));
    }
};

MUSTER_TEST(WorkbookTest)

} // namespace muster::tests

#include "workbook_test.moc"
