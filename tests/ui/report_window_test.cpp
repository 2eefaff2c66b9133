#include "tests/ui/harbour_desk.h"

#include <QFile>

namespace muster::tests {

class ReportWindowTest : public QObject {
    Q_OBJECT

private slots:
    void aGroupsReportIsSavedAndReplacesAFileOnlyWhenAskedTwice()
    {
        HarbourDesk desk;
        desk.clickRow("groups", "EMS");
        desk.click("reportGroupButton");
        QCOMPARE(desk.text("heading"), "Key state of EMS");
        QVERIFY(desk.text("fileName").startsWith("keys-ems-") && desk.text("fileName").endsWith(".pdf"));
        desk.click("csv");
        QVERIFY(desk.text("fileName").endsWith(".csv"));
        desk.fill("folder", desk.path("missing"));
        desk.click("confirm");
        QAWAIT(desk.text("refusal").contains("Cannot write in"));
        const QByteArray csv = save(desk, "ems.csv");
        QCOMPARE(csv.count("\r\n"), 3);
        QVERIFY(csv.contains("\r\nMedic 2,") && csv.contains(",pending,"));

        desk.choose("reportSite");
        desk.fill("folder", desk.path({}));
        desk.fill("fileName", "ems.csv");
        QVERIFY(desk.isTicked("csv"));
        desk.click("confirm");
        QAWAIT(desk.text("refusal").contains("already"));
        QCOMPARE(contentOf(desk.path("ems.csv")), csv);
        desk.click("confirm");
        QAWAIT(contentOf(desk.path("ems.csv")).contains("Patrol 2"));
    }

    void aLockOutsRecordIsOfferedWithItsProgressAndOnTheMembersPage()
    {
        HarbourDesk desk;
        desk.choose("reportLockOut");
        QAWAIT(desk.text("refusal").startsWith("Nobody has been locked out"));
        QVERIFY(!desk.offers("confirm"));
        desk.press(Qt::Key_Escape);
        desk.awaitNoDialog();

        desk.press(Qt::Key_L, Qt::ControlModifier);
        desk.type("engine 2");
        desk.press(Qt::Key_Return);
        desk.click("confirm");
        desk.click("saveRecord");
        QAWAIT(desk.text("lockOut").startsWith("Engine 2 · "));
        QVERIFY(save(desk, "record.pdf").startsWith("%PDF-"));
        QAWAIT_EQUAL(desk.text("heading"), "Engine 2 is locked out");
        desk.click("cancel");
        desk.awaitNoDialog();

        desk.clickRow("groups", "Fire");
        desk.clickRow("members", "Engine 2");
        desk.choose("openMember");
        desk.click("reportLockOutButton");
        QAWAIT(desk.text("lockOut").startsWith("Engine 2 · "));
        const auto record = save(desk, "record.csv");
        QVERIFY(record.contains("key revoked") && record.contains(",Engine 2,sip:engine2@"));
        // Medic 2 has never been on, so it has no key that the lost radio could hear.
        QVERIFY(!record.contains("Medic 2"));
    }

    void theAuditReportTakesThePagesFilters()
    {
        HarbourDesk desk;
        desk.regroup("Search", {"Fire"});
        desk.choose("showAudit");
        desk.fill("auditFilter", "regroup.create");
        desk.click("reportAuditButton");
        QCOMPARE(save(desk, "part.csv").count("\r\n"), 2);

        desk.choose("showBoard");
        desk.choose("reportAudit");
        QVERIFY(save(desk, "whole.csv").contains("site.init"));
    }

private:
    static QByteArray contentOf(const QString& path)
    {
        QFile file(path);
        return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
    }

    static QByteArray save(Desk& desk, const QString& name)
    {
        desk.fill("folder", desk.path({}));
        desk.fill("fileName", name);
        desk.click("confirm");
        waitUntil("the report is saved", [&] { return QFile::exists(desk.path(name)) && !desk.shows("fileName"); });
        return contentOf(desk.path(name));
    }
};

MUSTER_TEST(ReportWindowTest)

} // namespace muster::tests

#include "report_window_test.moc"
