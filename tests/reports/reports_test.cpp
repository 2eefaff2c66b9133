#include "api/requests/roster_requests.h"
#include "reports/report.h"
#include "tests/reports/pdf_text.h"
#include "tests/site/test_site.h"
#include "tests/support/runner.h"
#include "typeset/pdf.h"

namespace muster::tests {

using reports::Format;

class ReportsTest : public QObject {
    Q_OBJECT

private slots:
    void keyStateSaysTheSameInEachFormat()
    {
        TestSite site({"engine1", "medic4"});
        site.switchOff("medic4");
        site.ask(api::UserCreate{.id = "spare", .name = "=1+1"});
        site.order(api::GroupCreate{.name = "<b>Fire</b>", .users = {"engine1", "medic4"}});
        const QString key = site.keyOf("<b>Fire</b>");
        const QString now = isoTime(site.clock().now());
        const api::KeyStates group = site.ask(api::ReportKeys{"<b>Fire</b>"});
        const api::KeyStates whole = site.ask(api::ReportKeys{});

        const QString common = "@example.org,<b>Fire</b>," + site.status("<b>Fire</b>").id.text() + ",0x" + key;
        QCOMPARE(csvLines(group),
                 QStringList({"Member,MC ID,Group,Group ID,Key ID,State,Since,Reason",
                              "medic4,sip:medic4" + common + ",pending," + now + ",\"offline; gets it on return\"",
                              "engine1,sip:engine1" + common + ",confirmed," + now + u','}));
        QCOMPARE(csvLines(whole).size(), 6);
        QVERIFY(csvLines(whole).contains("'=1+1,sip:spare@example.org,,,,,,"));

        const QJsonDocument json = QJsonDocument::fromJson(rendered(whole, Format::Json));
        QCOMPARE(json["version"], 1);
        QCOMPARE(json["operator"], "tester");
        QCOMPARE(json["member_count"], 3);
        QCOMPARE(json["tally"]["confirmed"], 3);
        QCOMPARE(json["rows"][0]["user"]["name"], "=1+1");

        const QString page = pagesOf(rendered(group, Format::Pdf)).join(u'\f');
        for (const QString& words :
             QStringList{"Key state of <b>Fire</b>", "Site example.org", timeText(site.clock().now()) + " by tester",
                         "The key is confirmed by 1 of 2 members. The rest: 1 pending.", key,
                         "medic4 sip:medic4@example.org Pending", "Page 1 of 1"}) {
            QVERIFY2(page.contains(words), qPrintable(words + " is not in " + page));
        }
    }

    void theAuditReportFollowsItsFilters()
    {
        TestSite site({"engine1"});
        site.order(api::GroupCreate{.name = "Fire", .users = {"engine1"}});
        site.order(api::GroupRotate{"Fire"});
        site.order(api::GroupRotate{TestSite::everyone});

        const api::AuditExtract fire = site.ask(api::ReportAudit{{.group = "Fire"}});
        QCOMPARE(csvLines(fire).size(), 3);
        QVERIFY(csvLines(fire)[1].contains(",group.create,Fire,") && csvLines(fire)[1].contains(",intact,0x"));
        const QString page = pagesOf(rendered(fire, Format::Pdf)).first();
        QVERIFY2(page.contains("The chain is intact") && page.contains("Only about group Fire"), qPrintable(page));
        QCOMPARE(site.ask(api::ReportAudit{{.containing = "GROUP.ROT"}}).rows.size(), 2);
        QCOMPARE(site.ask(api::ReportAudit{{.operatorName = "nobody"}}).rows.size(), 0);
        QVERIFY_FAILS(InvalidValue, site.ask(api::ReportAudit{{}, "soon"}));
    }

    void aLongReportComesInPartsAndHasEachMemberOnce()
    {
        constexpr int members = 2600;
        TestSite site({});
        api::RosterImport roster;
        roster.users.reserve(members);
        for (int each = 0; each < members; ++each) {
            roster.users.append({.id = QString("unit%1").arg(each), .groups = {"A", "B"}});
        }
        site.ask(roster);
        QVERIFY(!site.ask(api::ReportKeys{}).next.isEmpty());

        QStringList lines;
        reports::gather(site.client(), api::ReportKeys{}, this,
                        [&lines](const Outcome<api::KeyStates>& whole) { lines = csvLines(whole.value()); });
        waitUntil("all parts are there", [&lines] { return !lines.isEmpty(); });
        QCOMPARE(lines.size(), 1 + 2 * members);
        QCOMPARE(lines.removeDuplicates(), 0);
    }

    void aRowOfFiftyThousandIdsIsWholeInCsvAndJsonAndShortInPdf()
    {
        api::AuditRow row{.number = 7, .detail = QString("0a0b0c0d of Fire, ").repeated(5000)};
        row.ids.reserve(50000);
        for (int each = 0; each < 50000; ++each) {
            row.ids.append(QString("sip:unit%1@example.org").arg(each));
        }
        const api::AuditExtract extract{.rows = {row}};

        QString detail;
        QStringList ids;
        for (const QStringList& cells : reports::tableOf(extract).rows) {
            QVERIFY(cells[0] == "7" && cells[6].size() < 32767 && cells[8].size() < 32767);
            detail += cells[6];
            ids += cells[8].split(u' ', Qt::SkipEmptyParts);
        }
        QVERIFY(detail == row.detail && ids == row.ids);
        QCOMPARE(QJsonDocument::fromJson(rendered(extract, Format::Json))["rows"][0]["ids"].toArray().size(), 50000);
        const QStringList pages = pagesOf(rendered(extract, Format::Pdf));
        QVERIFY2(pages.size() == 1 && pages.first().contains("49990"), qPrintable(pages.first()));
    }

    void noReportHoldsAnyKeyThatARadioHas()
    {
        const QStringList users{"engine1", "medic4", "patrol9"};
        TestSite site(users);
        site.order(api::RegroupCreate{.name = "Search", .users = users});
        site.order(api::GroupRotate{TestSite::everyone});
        QByteArrayList secrets = secretsOn(site, users);
        site.switchOff("engine1");
        site.switchOff("patrol9");
        site.order(api::UserLockOut{"engine1"});
        secrets += secretsOn(site, {"medic4"});
        QVERIFY(secrets.size() >= 25);

        const QByteArray keyId = site.keyOf("Search").toLatin1();
        for (const Format format : {Format::Pdf, Format::Csv, Format::Json}) {
            for (const QByteArray& file :
                 {rendered(site.ask(api::ReportKeys{}), format), rendered(site.ask(api::ReportKeys{"Search"}), format),
                  rendered(site.ask(api::ReportLockOut{"engine1"}), format),
                  rendered(site.ask(api::ReportAudit{}), format)}) {
                const QByteArray all = file + (format == Format::Pdf ? squeezedTextOf(file).toUtf8() : QByteArray());
                // The search does find what is there.
                QVERIFY(holds(all, QByteArray::fromHex(keyId)));
                QVERIFY(std::ranges::none_of(secrets, [&all](const QByteArray& key) { return holds(all, key); }));
            }
        }
    }

private:
    static QByteArray rendered(const auto& findings, Format format)
    {
        return reports::render(findings, format, typeset::pdfOf);
    }

    static QStringList csvLines(const auto& findings)
    {
        return QString::fromUtf8(rendered(findings, Format::Csv).sliced(3)).split("\r\n", Qt::SkipEmptyParts);
    }

    static QByteArrayList secretsOn(const TestSite& site, const QStringList& users)
    {
        QByteArrayList secrets;
        const auto add = [&secrets](const auto& secret) {
            secrets.append(QByteArrayView(secret.reveal()).toByteArray());
        };
        for (const QString& user : users) {
            const radio::RadioState radio = site.radio(user);
            for (const radio::GroupKey& key : radio.groupKeys) {
                add(key.key);
            }
            for (const radio::RegroupKey& key : radio.regroupKeys) {
                add(key.key);
                add(key.seed);
            }
            for (const mikey::KeySet& keys : radio.keySets) {
                add(keys.rsk);
                add(keys.ssk);
            }
        }
        return secrets;
    }

    /// Its first twelve octets are enough: raw, in hexadecimal or in base64.
    static bool holds(const QByteArray& file, const QByteArray& secret)
    {
        const QByteArray start = secret.left(12);
        return file.contains(start) || file.toLower().contains(start.toHex()) || file.contains(start.toBase64());
    }
};

MUSTER_TEST(ReportsTest)

} // namespace muster::tests

#include "reports_test.moc"
