#include "tests/support/runner.h"
#include "tests/system/running_site.h"

#include <QFile>
#include <QSqlDatabase>
#include <QSqlQuery>

namespace muster::tests {

class ReportCommandTest : public QObject {
    Q_OBJECT

private slots:
    void aReportIsAPrivateFileInTheFormatOfItsName()
    {
        const RunningSite site;
        site.control({"user", "lock-out", "engine1"});
        // Nothing that a desktop has set may lead to a display.
        qputenv("QT_QPA_PLATFORM", "xcb");
        const QString pdf = site.path("record.PDF");
        QVERIFY_PRINTS("saved as", site.tryControl({"report", "lock-out", "engine1", "--out", pdf}));
        qunsetenv("QT_QPA_PLATFORM");
        QVERIFY(contentOf(pdf).startsWith("%PDF-") && contentOf(pdf).trimmed().endsWith("%%EOF"));
        QCOMPARE(QFile::permissions(pdf) & (QFile::ReadGroup | QFile::ReadOther), QFile::Permissions());

        const QString csv = site.path("police");
        QCOMPARE(site.control({"report", "keys", "Police", "--out", csv, "--format", "csv"})["format"], "csv");
        QCOMPARE(site.tryControl({"report", "keys", "Police"}).out, QString::fromUtf8(contentOf(csv)));
        QCOMPARE(contentOf(csv).count("\r\n"), 2);
        QCOMPARE(site.control({"report", "lock-out", "engine1"})["lock_out"]["radios"], 1);
        QCOMPARE(site.control({"report", "lock-outs"})[0]["ordinal"], 1);
        QCOMPARE(site.control({"report", "audit", "--containing", "is locked out"})["rows"].toArray().size(), 1);
    }

    void whatCannotBeMadeIsRefusedAndLeavesNoFile()
    {
        const RunningSite site;
        const QString out = site.path("keys.pdf");
        const QByteArray settings = contentOf(site.folder() + "/site.json");
        QVERIFY_REFUSED(2, "needs a file", site.tryControl({"report", "keys", "--format", "pdf"}));
        QVERIFY_REFUSED(2, "does not tell the format",
                        site.tryControl({"report", "keys", "--out", site.path("k.doc")}));
        QVERIFY_REFUSED(2, "not a name for", site.tryControl({"report", "keys", "--out", out, "--format", "csv"}));
        QVERIFY_REFUSED(1, "cannot write", site.tryControl({"report", "keys", "--out", site.path("none/k.csv")}));
        QVERIFY_REFUSED(1, "site's folder", site.tryControl({"report", "keys", "--out", site.folder() + "/site.json"}));
        QVERIFY_REFUSED(1, "never been locked out", site.tryControl({"report", "lock-out", "medic4", "--out", out}));
        QVERIFY(!QFile::exists(out));
        QCOMPARE(contentOf(site.folder() + "/site.json"), settings);
    }

    void aBrokenChainIsInTheReportAndInTheExitStatus()
    {
        const RunningSite site;
        {
            QSqlDatabase database = QSqlDatabase::addDatabase("QSQLITE", "reported");
            database.setDatabaseName(site.folder() + "/site.db");
            QVERIFY(database.open());
            QVERIFY(QSqlQuery(database).exec("UPDATE audit SET target = 'Other' WHERE number = 2"));
        }
        QSqlDatabase::removeDatabase("reported");

        const QString out = site.path("audit.csv");
        const Finished run = site.tryControl({"report", "audit", "--out", out});
        QCOMPARE(run.status, 1);
        QVERIFY(run.err.contains("chain is broken"));
        QVERIFY(contentOf(out).contains(",broken: The audit log was changed at row 2.,"));
    }

private:
    static QByteArray contentOf(const QString& path)
    {
        QFile file(path);
        return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
    }
};

MUSTER_TEST(ReportCommandTest)

} // namespace muster::tests

#include "report_command_test.moc"
