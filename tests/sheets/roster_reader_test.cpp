#include "platform/files.h"
#include "tests/sheets/roster_text.h"
#include "tests/support/shared_files.h"

#include <QStringEncoder>

namespace muster::tests {
namespace {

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
        QTest::newRow("a remark alone") << plain.toUtf8().replace("\n", ",Remarks\n") + ",-,,checked\n";
        QTest::newRow("a comment") << "# Port; \"all of it\n" + plain.toUtf8();
        QTest::newRow("joined to itself") << marked.toUtf8() + marked.toUtf8();
        QTest::newRow("a declared separator") << "sep=|\n" + plain.toUtf8().replace(",", "|");
        QTest::newRow("semicolons") << QByteArray("id;name;groups\ntug1;Tug Ærø;\"Port;Pilots\"\ntug2;Tug 2;Port\n");
        QTest::newRow("other order and case")
            << QByteArray("Groups,ID,NAME\nPort;Pilots,tug1@EXAMPLE.org,Tug Ærø\nport;,tug2,Tug 2\n");
        QTest::newRow("one ID on several rows")
            << QByteArray("id,name,groups\ntug1,,Port\ntug2,Tug 2,Port\ntug1,Tug Ærø,Pilots;Port\n");
        const auto form = [](const char* name, const char* content) { QTest::newRow(name) << QByteArray(content); };
        QTest::newRow("Windows-1252") << plain.toLatin1();
        QTest::newRow("bars") << plain.toUtf8().replace(",", "|");
        QTest::newRow("a title") << "Talkgroups\nHarbour; all of it\nExported,2026-03-01\n\n" + plain.toUtf8();
        QTest::newRow("a code fence") << "```csv\n" + plain.toUtf8() + "```\n";
        QTest::newRow("comments") << plain.toUtf8() + "#laid up,,\n// sold\n#tug3,Tug 3,Port\n";
        form("commas between groups", "Call-Sign:;MCPTT_ID;Talkgroup(s)\nTug Ærø;tug1;Port, Pilots\nTug 2;tug2;PORT\n");
        form("lines between groups", "id,name,groups\ntug1,\"Tug\nÆrø\",\"Port\nPilots\"\ntug2,Tug 2,Port\n");
        form("German", "Funkrufname;Kennung;Sprechgruppen\nTug Ærø;tug1;Port|Pilots\nTug 2;tug2;Port\n");
        form("a row's number", "#,Unit,MC ID,ID,Group\n1,Tug Ærø,tug1,71,Port;Pilots\n2,Tug 2,tug2,72,Port\n");
        form("numbered groups", "User,Alias,Group 1,Group 2\ntug1,Tug Ærø,Port,Pilots\ntug2,Tug 2,Port,n/a\n");
        form("crosses", "Radio ID,Alias,Port,Pilots,Active\ntug1,Tug Ærø,X,✓,yes\ntug2,Tug 2,x,-,yes\n");
        form("ones and zeros", "id,name,Berth,Port,Pilots\ntug1,Tug Ærø,1,1,1\ntug2,Tug 2,2,1,0\n");
        form("Markdown", "| id | name | groups |\n|---|:---|---|\n| tug1 | Tug Ærø | Port, Pilots |\n"
                         "| tug2 | Tug 2 | Port |\n");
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

    void idsAreRestoredWhereNoDigitWasLost()
    {
        QCOMPARE(usersIn("id\n'007\n=\"008\"\n7001.0\n1.201E+03\n"),
                 QStringList({"sip:007@example.org||", "sip:008@example.org||", "sip:7001@example.org||",
                              "sip:1201@example.org||"}));
    }

    void aListWithoutHeadingsHasAnIdAndAName()
    {
        QCOMPARE(usersIn("Harbour units\n0071;Tug, big\n0072;Radio\n"),
                 QStringList({"sip:0071@example.org|Tug, big|", "sip:0072@example.org|Radio|"}));
        QCOMPARE(usersIn("７１,Tug 1\n"), QStringList("sip:71@example.org|Tug 1|"));
        QCOMPARE(usersIn("Tug 1,71\n"), QStringList("sip:71@example.org|Tug 1|"));
    }

    void aRowMayBeAboutAGroup()
    {
        const QByteArray talkgroups = "DEC,Mode,Alpha Tag,Description\n0040,D,\"Port, East\",Berths 1 to 9\n";
        QCOMPARE(groupsIn(talkgroups), QStringList("sip:0040@example.org|Port, East"));
        QCOMPARE(usersIn(talkgroups), QStringList());
        QCOMPARE(usersIn("Group,Members\nPort,\"tug1, tug2\"\nPilots,tug1\n"),
                 QStringList({"sip:tug1@example.org||Port+Pilots", "sip:tug2@example.org||Port"}));
    }

    void whatAPersonSaysSettlesWhatWasAmbiguous()
    {
        using sheets::RosterField;
        QCOMPARE(
            usersIn("Hull,Called,Group\ntug1,Tug 1,\"Port, East\"\n",
                    {.columns = {{"hull", RosterField::Id}, {"2", RosterField::Name}, {"Group", RosterField::Group}}}),
            QStringList("sip:tug1@example.org|Tug 1|Port, East"));
        QCOMPARE(usersIn("Hull,Called\ntug1,Tug 1\n", {.columns = {{"1", RosterField::Id}}}),
                 QStringList("sip:tug1@example.org||"));
        QCOMPARE(usersIn("id,name\ntug1,\xc1\xf3\xea\xf1\xe8\xf0\n", {.encoding = "windows-1251"}),
                 QStringList("sip:tug1@example.org|Буксир|"));
        QCOMPARE(usersIn("ada,Ada Byron\ntug1,Tug 1\n", {.headingLine = 0, .columns = {{"1", RosterField::Id}}}),
                 QStringList({"sip:ada@example.org|Ada Byron|", "sip:tug1@example.org|Tug 1|"}));
        QVERIFY_FAILS(WrongCall, usersIn("id\ntug1\n", {.columns = {{"Hull", RosterField::Id}}}));
        QVERIFY_FAILS(WrongCall, usersIn("id\ntug1\n", {.headingLine = 7}));
        QVERIFY_FAILS(Unsupported, usersIn("id\ntug1\n", {.encoding = "morse"}));
    }

    void whatIsAssumedOrPassedOverIsSaid()
    {
        const QStringList warnings = readingOf("id,name,Berth\ntug1,Tug \xc6r\xf8,7\n#tug2,Tug 2,8\n").warnings;
        QCOMPARE(warnings.size(), 3);
        QVERIFY(warnings[0].contains("Windows-1252, so that line 2 has \"Ærø\""));
        QVERIFY(warnings[1].endsWith("not imported: line 3."));
        QCOMPARE(warnings[2], "The column \"Berth\" is not imported.");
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
        file("a PDF", "%PDF-1.7", "unsupported: The file is a PDF");
        file("cut UTF-16", encodedAs(QStringConverter::Utf16LE, "id\ntug12").chopped(1), "malformed: ");
        file("three columns and no headings", "tug1,Tug 1,Port\n", "Column 3: It has no heading");
        file("no ID and no headings", ",Tug 1\n72,Tug 2\n", "Line 1, column 1: The ID is missing");
        file("two numbers and no headings", "1,7001\n", "Column 2: It has no heading");
        file("unknown headings", "Hull,Called\ntug1,Tug 1\n", "No column is known to hold the users' IDs");
        file("no IDs", "name,groups\nTug 1,Port\n", "Line 1: No column is known to hold the users' IDs");
        file("two IDs", "ID,Radio ID\n1,7001\n", "Line 1, column 2: Both \"ID\" and \"Radio ID\" could be");
        file("one group or two", "id,group\ntug1,\"Port, East\"\n", "Line 1, column 2: Cells under \"group\"");
        file("a group or a fact", "id,Insured\ntug1,yes\n", "Line 1, column 2: \"Insured\" could be a group");
        file("an odd mark", "id,Port\ntug1,x\ntug2,soon\n", "Line 3, column 2: \"soon\" is neither yes nor no");
        file("sorted headings", "71,Tug 1\nid,name\ntug2,Tug 2\n", "Line 1: This looks like a user");
        file("a group's two IDs", "TGID,Name\n1,Port\n2,port\n", "Line 3, column 1: The group at line 2");
        file("a group's two names", "TGID,Name\n1,Port\n1,Pilots\n", "Line 3, column 1: sip:1@example.org is named");
        file("repeated heading", "id,name,Name\ntug1,a,b\n", "Line 1, column 3: Both \"name\" and \"Name\"");
        file("unquoted groups", "id;groups\ntug1;Port;Pilots\n", "Line 2, column 3: \"Pilots\" is under no heading");
        row("no users", "", "There are no rows under the headings");
        row("Cyrillic", "tug1,\xc1\xf3\xea\xf1\xe8\xf0,Port\n", "unsupported: Line 2 is not UTF-8");
        row("Polish", "tug1,\xa3\xf3\x64\x9f,Port\n", "unsupported: Line 2 is not UTF-8");
        row("Mac Roman", "tug1,C\x99te,Port\n", "unsupported: Line 2 is not UTF-8");
        row("two encodings", "tug1,Côte,Port\ntug2,C\xf4te,Port\n", "unsupported: Line 3 is not UTF-8");
        row("cut UTF-8", "tug1,Tug 1,Port \xc3", "unsupported: Line 2 is not UTF-8");
        row("open quote", "tug1,\"Tug 1,Port\n", "malformed: Line 2, column 2: A quote is opened");
        row("after a quote", "tug1,\"Tug\" 1,Port\n", "malformed: Line 2, column 2: There is text after");
        row("swallowed row", "tug1,\"Tug 1,Port\ntug2,Tug 2\",Port\n", "Line 2, column 2: The cell runs over");
        row("commas among semicolons", "tug1,,\"Port, Pilots\"\ntug2,,A;B\n",
            "Line 2, column 3: \"Port, Pilots\" could");
        row("IDs in two cases", "tug1,Tug 1,A\nTUG1,Tug 1,B\n", "Line 3, column 1: sip:TUG1@example.org differs only");
        row("a remark", "End\n", "Line 2, column 1: The row has only one cell");
        row("totals", "Total,2,\n", "Line 2, column 1: \"Total\" looks like a row of totals");
        row("thousands", "7.001,Tug 1,\n", "Line 2, column 1: \"7.001\" is an ID that a spreadsheet has reformatted");
        row("a date", "02-Jan,Tug 1,\n", "Line 2, column 1: \"02-Jan\" is an ID that a spreadsheet has made a date");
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

    void fourSamplesHoldTheSameRoster()
    {
        SKIP_WITHOUT_SHARED_FILES();
        const QStringList users = usersIn(sampleRoster("roster.csv"));
        QCOMPARE(users.size(), 4);
        QCOMPARE(users.last(), "sip:patrol9@example.org|Patrouille Côte 9|Police+Mutual Aid");
        for (const char* name : {"roster-excel-europe.csv", "roster-matrix.txt", "roster-row-per-membership.csv"}) {
            QCOMPARE(usersIn(sampleRoster(name)), users);
            QCOMPARE(groupsIn(sampleRoster(name)).size(), 4);
        }
    }

    void theBadSampleIsRefusedForBothItsRows()
    {
        SKIP_WITHOUT_SHARED_FILES();
        const QStringList lines = refusalOf(sampleRoster("roster-bad.csv")).split(u'\n');
        QCOMPARE(lines.size(), 3);
        QVERIFY(lines[1].startsWith("Line 3, column 2: ") && lines[1].endsWith("on line 2."));
        QVERIFY(lines[2].startsWith("Line 4, column 1: ") && lines[2].contains("rounded"));
    }

    void theSamplesOfTalkgroupsAndOfUnitsAreRead()
    {
        SKIP_WITHOUT_SHARED_FILES();
        QCOMPARE(groupsIn(sampleRoster("talkgroups.csv")),
                 QStringList({"sip:1201@example.org|FD North", "sip:1305@example.org|EMS Cent"}));
        QCOMPARE(usersIn(sampleRoster("talkgroups.csv")), QStringList());
        QCOMPARE(usersIn(sampleRoster("units.csv")),
                 QStringList({"sip:7001@example.org|Engine 1|", "sip:7002@example.org|Engine 2|"}));
    }
};

MUSTER_TEST(RosterReaderTest)

} // namespace muster::tests

#include "roster_reader_test.moc"
