#include "platform/files.h"
#include "sheets/roster_reader.h"
#include "tests/support/runner.h"
#include "tests/support/shared_files.h"

#include <QStringEncoder>

namespace muster::tests {
namespace {

/// Each user as "ID|name|group+group".
QStringList usersIn(const QByteArray& file)
{
    QStringList users;
    for (const Roster::Entry& user : sheets::readRoster(asBytes(file.toStdString()), "example.org").users) {
        users << user.id.text() + u'|' + user.name + u'|' + user.groups.join(u'+');
    }
    return users;
}

QString refusalOf(const QByteArray& file)
{
    try {
        usersIn(file);
    } catch (const Error& error) {
        return QString::fromStdString(std::string(nameOf(error.code())) + ": " + error.cause());
    }
    return "no error";
}

QByteArray sampleRoster(const QString& name)
{
    const Bytes content = platform::readFile(sharedFile("samples/" + name), sheets::largestRosterFile);
    return QByteArray::fromStdString(std::string(asText(content)));
}

QByteArray encodedAs(QStringConverter::Encoding encoding, const QString& text)
{
    return QStringEncoder(encoding).encode(text);
}

} // namespace

class RosterReaderTest : public QObject {
    Q_OBJECT

private slots:
    void theSameRosterIsReadHoweverItWasSaved_data()
    {
        const QString plain = "id,name,groups\nsip:tug1@example.org,Tug Ærø,Port;Pilots\ntug2,Tug 2,Port\n";
        const QString marked = QChar(QChar::ByteOrderMark) + plain;
        QTest::addColumn<QByteArray>("file");
        QTest::newRow("plain") << plain.toUtf8();
        QTest::newRow("no last line end") << plain.trimmed().toUtf8();
        QTest::newRow("UTF-8 with a mark") << marked.toUtf8();
        QTest::newRow("UTF-16LE") << encodedAs(QStringConverter::Utf16LE, marked);
        QTest::newRow("UTF-16BE") << encodedAs(QStringConverter::Utf16BE, marked);
        QTest::newRow("UTF-16 without a mark") << encodedAs(QStringConverter::Utf16LE, plain);
        QTest::newRow("UTF-32") << encodedAs(QStringConverter::Utf32LE, marked);
        QTest::newRow("CRLF") << plain.toUtf8().replace("\n", "\r\n");
        QTest::newRow("CR") << plain.toUtf8().replace("\n", "\r");
        QTest::newRow("tabs") << plain.toUtf8().replace(",", "\t");
        QTest::newRow("stray spaces") << plain.toUtf8().replace(",", " ,\xc2\xa0").replace(";", " ; ");
        QTest::newRow("blank rows") << "\n,,\n" + plain.toUtf8().replace("\n", "\n \n,,\n");
        QTest::newRow("empty columns") << plain.toUtf8().replace("\n", ",,\n");
        QTest::newRow("a further column") << plain.toUtf8().replace("\n", ",Remarks\n");
        QTest::newRow("a comment") << "# Port; \"all of it\n" + plain.toUtf8();
        QTest::newRow("joined to itself") << marked.toUtf8() + marked.toUtf8();
        QTest::newRow("a declared separator") << "sep=|\n" + plain.toUtf8().replace(",", "|");
        QTest::newRow("semicolons") << QByteArray("id;name;groups\ntug1;Tug Ærø;\"Port;Pilots\"\ntug2;Tug 2;Port\n");
        QTest::newRow("other order and case")
            << QByteArray("Groups,ID,NAME\nPort;Pilots,tug1@EXAMPLE.org,Tug Ærø\nport;,tug2,Tug 2\n");
        QTest::newRow("one ID on several rows")
            << QByteArray("id,name,groups\ntug1,,Port\ntug2,Tug 2,Port\ntug1,Tug Ærø,Pilots;Port\n");
    }

    void theSameRosterIsReadHoweverItWasSaved()
    {
        QFETCH(QByteArray, file);
        QCOMPARE(usersIn(file),
                 QStringList({"sip:tug1@example.org|Tug Ærø|Port+Pilots", "sip:tug2@example.org|Tug 2|Port"}));
    }

    void quotesProtectSeparatorsAndQuotes()
    {
        QCOMPARE(usersIn("id,name,groups\n\"tug1\", \"Tug \"\"Bold\"\", 1\" ,\"Port, East;\"\n"),
                 QStringList("sip:tug1@example.org|Tug \"Bold\", 1|Port, East"));
    }

    void onlyTheIdIsNeeded()
    {
        QCOMPARE(usersIn("id\n007\n"), QStringList("sip:007@example.org||"));
        QCOMPARE(usersIn("id,name,groups\ntug1,Tug 1\n"), QStringList("sip:tug1@example.org|Tug 1|"));
    }

    void whatIsNotUnderstoodIsNamed_data()
    {
        QTest::addColumn<QByteArray>("file");
        QTest::addColumn<QString>("refusal");
        const auto file = [](const char* name, const QByteArray& content, const char* refusal) {
            QTest::newRow(name) << content << refusal;
        };
        const auto row = [&](const char* name, const QByteArray& content, const char* refusal) {
            file(name, "id,name,groups\n" + content, refusal);
        };
        file("empty", "\n\n", "malformed: The roster is empty");
        file("a workbook", "PK\x03\x04", "unsupported: The file is a workbook");
        file("cut UTF-16", encodedAs(QStringConverter::Utf16LE, "id\ntug12").chopped(1), "malformed: ");
        file("no headings", "tug1,Tug 1\n", "unsupported: Line 1 has no heading \"id\"");
        file("unknown heading", "id,teams\ntug1,Port\n", "unsupported: Line 1, column 2: The heading \"teams\"");
        file("repeated heading", "id,name,Name\n", "malformed: Line 1, column 3: The heading \"Name\" is there twice");
        file("unquoted groups", "id;groups\ntug1;Port;Pilots\n", "Line 2, column 3: \"Pilots\" is under no heading");
        row("no users", "", "malformed: The roster has headings but no users");
        row("a code page", "tug1,Tug \xc6r\xf8,Port\n", "unsupported: Line 2 is not UTF-8");
        row("cut UTF-8", "tug1,Tug 1,Port \xc3", "unsupported: Line 2 is not UTF-8");
        row("open quote", "tug1,\"Tug 1,Port\n", "malformed: Line 2, column 2: A quote is opened");
        row("after a quote", "tug1,\"Tug\" 1,Port\n", "malformed: Line 2, column 2: There is text after");
        row("swallowed row", "tug1,\"Tug 1,Port\ntug2,Tug 2\",Port\n", "Line 2, column 2: The cell runs over");
        row("commas in groups", "tug1,Tug 1,\"Port, Pilots\"\n", "Line 2, column 3: \"Port, Pilots\" could be one");
        row("a remark", "End\n", "Line 2, column 1: The row has only one cell");
        row("totals", "Total,2,\n", "Line 2, column 1: \"Total\" looks like a row of totals");
        row("a decimal ID", "7001.0,Tug 1,\n", "Line 2, column 1: \"7001.0\" is an ID that a spreadsheet");
        row("a failed formula", "tug1,#REF!,Port\n", "Line 2, column 2: \"#REF!\" stands for a missing value");
        row("a control character", "tug1,Tug\x1b[2J,Port\n", "Line 2, column 2: The name");
    }

    void whatIsNotUnderstoodIsNamed()
    {
        QFETCH(QByteArray, file);
        QFETCH(QString, refusal);
        QVERIFY2(refusalOf(file).contains(refusal), qPrintable(refusalOf(file)));
    }

    void everyMistakeIsListedWithItsPlace()
    {
        const QStringList lines =
            refusalOf("id,name,groups\n\ntug1,\"Tug 1\n\",Port\n,Tug 2,Port\ntug 3,Tug 3,#N/A\n").split(u'\n');
        QCOMPARE(lines.size(), 4);
        QCOMPARE(lines[0], "invalid_value: The roster has 3 mistakes:");
        QCOMPARE(lines[1], "Line 5, column 1: The ID is missing.");
        QVERIFY(lines[2].startsWith("Line 6, column 1: \"tug 3\" is not an MC ID"));
        QVERIFY(lines[3].startsWith("Line 6, column 3: "));
    }

    void thePlainSampleHasFourUsers()
    {
        SKIP_WITHOUT_SHARED_FILES();
        const QStringList users = usersIn(sampleRoster("roster.csv"));
        QCOMPARE(users.size(), 4);
        QCOMPARE(users.last(), "sip:patrol9@example.org|Patrouille Côte 9|Police+Mutual Aid");
    }

    void theBadSampleIsRefusedForBothItsRows()
    {
        SKIP_WITHOUT_SHARED_FILES();
        const QStringList lines = refusalOf(sampleRoster("roster-bad.csv")).split(u'\n');
        QCOMPARE(lines.size(), 3);
        QVERIFY(lines[1].startsWith("Line 3, column 2: ") && lines[1].endsWith("on line 2."));
        QVERIFY(lines[2].startsWith("Line 4, column 1: ") && lines[2].contains("rounded"));
    }

    void samplesInOtherLayoutsAreRefusedRatherThanMisread()
    {
        SKIP_WITHOUT_SHARED_FILES();
        for (const char* name : {"roster-excel-europe.csv", "roster-matrix.txt", "roster-row-per-membership.csv",
                                 "talkgroups.csv", "units.csv"}) {
            QVERIFY_FAILS(Unsupported, usersIn(sampleRoster(name)));
        }
    }
};

MUSTER_TEST(RosterReaderTest)

} // namespace muster::tests

#include "roster_reader_test.moc"
