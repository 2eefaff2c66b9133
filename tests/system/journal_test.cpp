#include "tests/support/runner.h"
#include "tests/system/running_site.h"

#include <QFile>
#include <QJsonDocument>
#include <QScopeGuard>

namespace muster::tests {
namespace {

QJsonArray auditRowsOf(const RunningSite& site)
{
    QJsonArray rows;
    for (const QJsonValue listed : site.control({"audit", "list"}).toArray()) {
        QJsonObject row = listed.toObject();
        row.remove("more_ids");
        rows.append(row);
    }
    return rows;
}

/// Stops `musterd` once it has logged the newest row, and joins each row's parts as a collector would. A line that
/// journald would break is left out.
QJsonArray rowsLoggedUpToNewest(RunningSite& site)
{
    site.daemon().awaitMessage(auditRowsOf(site).last()["link"].toString().toUtf8());
    QJsonArray rows;
    QString detail;
    QVariantList ids;
    for (const QString& line : site.stopServing().err.split(u'\n')) {
        QJsonObject part = QJsonDocument::fromJson(line.mid(line.indexOf(u'{')).toUtf8()).object();
        if (part.isEmpty() || line.toUtf8().size() > qsizetype{48} * 1024) {
            continue;
        }
        detail += part["detail"].toString();
        ids += part["ids"].toArray().toVariantList();
        if (part.take("part") == part.take("parts")) {
            part["detail"] = std::exchange(detail, {});
            part["ids"] = QJsonArray::fromVariantList(std::exchange(ids, {}));
            rows.append(part);
        }
    }
    return rows;
}

} // namespace

class JournalTest : public QObject {
    Q_OBJECT

private slots:
    void everyRowIsLoggedOnceWhoeverWroteItAndWhenever()
    {
        RunningSite site;
        site.serve();
        site.control({"group", "create", "M\u00e9dic \"\u202e\" \U0001f692"});
        QJsonArray logged = rowsLoggedUpToNewest(site);

        site.control({"group", "rotate", "Police"});
        site.serve();
        for (const QJsonValue row : rowsLoggedUpToNewest(site)) {
            logged.append(row);
        }

        QCOMPARE(logged, auditRowsOf(site));
    }

    void longRowIsLoggedWholeInLinesThatJournaldDoesNotBreak()
    {
        RunningSite site;
        QByteArray roster = "id,name,groups\n";
        for (int each = 0; each < 4000; ++each) {
            roster += "unit" + QByteArray::number(each) + ",,Reserve\n";
        }
        site.control({"import", writeTestFile(site.path("large.csv"), roster)});
        site.serve();

        // Nobody reads the log yet, and the site answers all the same.
        const QJsonArray rows = auditRowsOf(site);
        QCOMPARE(rows.last()["ids"].toArray().size(), 4002);
        QVERIFY(site.tryControl({"audit", "list"}).out.size() < 5000);
        QVERIFY(rowsLoggedUpToNewest(site) == rows);
    }

    void rowsOfADatabaseThatWentBackAreLoggedToo()
    {
        RunningSite site;
        const QString database = site.folder() + "/site.db";
        QVERIFY(QFile::copy(database, site.path("earlier.db")));
        site.control({"group", "rotate", "Police"});
        site.serve();
        rowsLoggedUpToNewest(site);

        QVERIFY(QFile::remove(database) && QFile::copy(site.path("earlier.db"), database));
        site.control({"group", "rotate", "Fire North"});
        site.serve();

        QVERIFY(site.daemon().awaitMessage("no longer has row").contains("no longer has row"));
        QCOMPARE(rowsLoggedUpToNewest(site).last()["target"], "Fire North");
    }

    void sudoNamesThePersonAndNeverHidesTheAccount()
    {
        const RunningSite site;
        const auto unset = qScopeGuard([] { qunsetenv("SUDO_USER"); });
        const auto operatorWith = [&site](const QByteArray& sudoUser) {
            qputenv("SUDO_USER", sudoUser);
            site.control({"group", "rotate", "Police"});
            return site.control({"audit", "list", "--limit", "1"})[0]["operator"].toString();
        };
        const QString account = operatorWith("");

        QCOMPARE(operatorWith("alice"), "alice (sudo as " + account + u')');
        QCOMPARE(site.control({"audit", "list", "--by", "alice"}).toArray().size(), 1);
        for (const QByteArray& other :
             QByteArrayList{account.toUtf8(), "bob (sudo as root)", "bob\n", QByteArray(200, 'b')}) {
            QCOMPARE(operatorWith(other), account);
        }
    }
};

MUSTER_TEST(JournalTest)

} // namespace muster::tests

#include "journal_test.moc"
