#include "tests/support/runner.h"
#include "tests/system/partnered_sites.h"

#include <QDir>
#include <QJsonDocument>

namespace muster::tests {

class RollKmsTest : public QObject {
    Q_OBJECT

    const QStringList m_rollAll{"site", "roll-kms", "--token-key", "--tls-authority"};

    static QJsonValue authorityOf(const RunningSite& site)
    {
        return site.control({"site", "settings"})["authority"]["fingerprint"];
    }

    static QJsonValue kmsKnownTo(const RunningSite& site, const QString& user)
    {
        QFile state(site.radioFile(user) + ".state");
        state.open(QFile::ReadOnly);
        return QJsonDocument::fromJson(state.readAll()).object().value("kms");
    }

    static bool agreeOnAnSpkOtherThan(const PartneredSites& sites, const QJsonValue& former)
    {
        const QJsonValue one = PartneredSites::partnerOf(sites.county);
        const QJsonValue other = PartneredSites::partnerOf(sites.valley);
        return one["renewing"] == false && other["renewing"] == false && one["spk_id"] == other["spk_id"] &&
               one["spk_id"] != former;
    }

private slots:
    void radiosStayKeyedWhetherTheSiteIsServedOrNot()
    {
        RunningSite site;
        site.serve();
        site.switchOn({"engine1", "engine2"});
        site.statesIn("group", "Fire North");
        const auto hears = [&] {
            return isHeardBy(site.radioFile("engine2"), site.radioFile("engine1"), "Fire North");
        };
        const QJsonValue kms = kmsKnownTo(site, "engine1");
        const QJsonValue authority = authorityOf(site);
        QCOMPARE(site.control(m_rollAll + QStringList("--dry-run"))["radios_reconnecting"], 2);
        QCOMPARE(authorityOf(site), authority);

        site.controlAndWait(m_rollAll);
        QVERIFY(hears());
        QCOMPARE(site.control({"site", "status"})["radios_online"], 2);
        QVERIFY(authorityOf(site) != authority);
        QVERIFY(kmsKnownTo(site, "engine1") != kms);

        site.stopServing();
        site.controlAndWait(m_rollAll);
        QVERIFY(hears());
        site.serve();
        // Its enrolment file is two authorities old.
        site.switchOn({"medic4"});
        site.controlAndWait({"group", "rotate", "Mutual Aid"});
        QVERIFY(isHeardBy(site.radioFile("medic4"), site.radioFile("engine1"), "Mutual Aid"));
        QCOMPARE(site.control({"audit", "verify"})["intact"], true);
    }

    void partnersFollowAlsoIfOneWasDown()
    {
        PartneredSites sites;
        QVERIFY(sites.comeToOneKey());
        const QJsonValue first = PartneredSites::partnerOf(sites.county);
        sites.valley.controlAndWait(m_rollAll);
        QVERIFY(sites.hearEachOther());
        QTRY_VERIFY_WITH_TIMEOUT(agreeOnAnSpkOtherThan(sites, first["spk_id"]), processPatienceMs);
        sites.county.controlAndWait({"group", "rotate", "Harbour"});
        QVERIFY(sites.comeToOneKey());

        const QJsonValue second = PartneredSites::partnerOf(sites.county);
        sites.valley.stopServing();
        sites.county.controlAndWait(m_rollAll);
        sites.county.controlAndWait(m_rollAll);
        sites.valley.control(m_rollAll);
        QVERIFY(sites.hearEachOther());
        sites.county.controlAndWait({"group", "rotate", "Harbour"});
        sites.valley.serve();
        sites.valley.awaitRadios();
        QVERIFY(sites.comeToOneKey());
        QTRY_VERIFY_WITH_TIMEOUT(agreeOnAnSpkOtherThan(sites, second["spk_id"]), processPatienceMs);
        QCOMPARE(PartneredSites::partnerOf(sites.valley)["fingerprint"], first["fingerprint"]);
        QVERIFY(entryWith(sites.county.control({"audit", "list"}), "action", "partner.refuse").isUndefined());
    }

    void siteThatWasMadeThreeDaysAheadServes()
    {
        QString library;
        for (const QFileInfo& folder : QDir("/usr/lib").entryInfoList({"*-linux-*"}, QDir::Dirs)) {
            const QString path = folder.filePath() + "/faketime/libfaketimeMT.so.1";
            library = QFile::exists(path) ? path : library;
        }
        QVERIFY2(!library.isEmpty(), "Install libfaketime.");
        const QByteArray sanitizer = qgetenv("ASAN_OPTIONS");
        qputenv("LD_PRELOAD", library.toLocal8Bit());
        qputenv("FAKETIME", "+3d");
        qputenv("ASAN_OPTIONS", sanitizer + ":verify_asan_link_order=0");
        RunningSite site;
        qunsetenv("LD_PRELOAD");
        qunsetenv("FAKETIME");
        qputenv("ASAN_OPTIONS", sanitizer);

        const QString made = site.control({"audit", "list"})[0]["time"].toString();
        QVERIFY(QDateTime::fromString(made, Qt::ISODate) > QDateTime::currentDateTime().addDays(2));
        site.serve();
        site.switchOn({"engine1"});
        QCOMPARE(site.control({"site", "status"})["serving"], true);
    }
};

MUSTER_TEST(RollKmsTest)

} // namespace muster::tests

#include "roll_kms_test.moc"
