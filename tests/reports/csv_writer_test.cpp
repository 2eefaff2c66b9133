#include "sheets/csv_writer.h"
#include "tests/support/runner.h"

namespace muster::tests {

class CsvWriterTest : public QObject {
    Q_OBJECT

private slots:
    void itIsMarkedAsUtf8AndQuotesWhatWouldSplit()
    {
        const sheets::CellTable table{
            "Title", {"A", "B"}, {{"Zoë", "a,b"}, {"say \"hi\"", "x;=1"}, {"", "two\nlines"}}};
        QCOMPARE(sheets::writeCsv(table),
                 "\xEF\xBB\xBF"
                 "A,B\r\nZo\xC3\xAB,\"a,b\"\r\n\"say \"\"hi\"\"\",\"x;=1\"\r\n,\"two\nlines\"\r\n");
    }

    void aFormulaStaysTextAndTheGuardComesOffAgain()
    {
        for (const QString cell : {"=1+1", "+44", "-x", "@home", "\tx", "\rx", "'=1", "''-"}) {
            QCOMPARE(sheets::guarded(cell), "'" + cell);
            QCOMPARE(sheets::unguarded(sheets::guarded(cell)), cell);
        }
        for (const QString cell : {"", "'", "'t Hooft", "a=b", "007"}) {
            QCOMPARE(sheets::guarded(cell), cell);
            QCOMPARE(sheets::unguarded(cell), cell);
        }
    }
};

MUSTER_TEST(CsvWriterTest)

} // namespace muster::tests

#include "csv_writer_test.moc"
