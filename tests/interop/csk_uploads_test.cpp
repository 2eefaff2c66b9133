#include "media/signalling.h"
#include "site/services/sip/csk_uploads.h"
#include "tests/site/test_site.h"
#include "tests/support/runner.h"

namespace muster::tests {
namespace {

/// The parts of a stopped site that open uploads, with no SIP in front of them.
class UploadBench {
public:
    UploadBench() : m_paths(stoppedFolder()) {}

    void add(const User& user)
    {
        site::Change change(m_ledger);
        change.put(user);
        change.commitUnaudited();
    }
    TestClock& clock() { return m_site.clock(); }

    /// "owner to responder", or "refused".
    QString upload(const std::string& sender, const std::string& responder, const mikey::MessageStyle& style,
                   bool hasStatusZero = false)
    {
        const mikey::KmsCertificate& kms = m_kms.certificate();
        const Instant now = clock().now();
        const auto csk = media::SignallingKey::fresh(mikey::Purpose::Csk, m_site.random());
        const mikey::Sealer sealer(
            kms, mikey::issueKeySet(m_kms.secrets(), kms, sender, kms.periodAt(now), m_site.random(), style.uidForm));
        const Bytes message = sealer.seal(
            {responder, csk.key, csk.id, csk.rand, now, {.revoked = hasStatusZero}, style}, kms, m_site.random());
        const auto opened = outcomeOf<site::UploadedCsk>(
            [&](auto done) { m_uploads.open({}, {}, {.content = toBase64(message)}, std::move(done)); });
        return opened.ok() ? QString::fromStdString(opened.value().owner + " to " + opened.value().responder)
                           : "refused";
    }

private:
    QString stoppedFolder()
    {
        m_site.ask(api::UserCreate{.id = "engine1", .mcdataId = "data1"});
        m_site.stop();
        return m_site.folder();
    }

    TestSite m_site{{}};
    store::SitePaths m_paths;
    store::SiteFile m_file = store::readSiteFile(m_paths);
    site::Ledger m_ledger{m_paths, m_file, store::SiteKey::unwrap(m_file.key, TestSite::passphrase()), m_site.clock(),
                          m_site.random()};
    site::Kms m_kms{m_ledger};
    site::Workers m_workers;
    site::CskUploads m_uploads{m_ledger, m_kms, m_workers};
};

} // namespace

class CskUploadsTest : public QObject {
    Q_OBJECT

    static constexpr const char* server = "sip:mc-server@example.org";
    static constexpr mikey::MessageStyle hidden{.hideIdentities = true};

private slots:
    void hiddenSenderIsFoundAmongAllUsersAsTheyComeAndPeriodsPass()
    {
        UploadBench bench;
        QCOMPARE(bench.upload("sip:engine1@example.org", server, hidden),
                 "sip:engine1@example.org to sip:mc-server@example.org");
        QVERIFY(bench.upload("sip:data1@example.org", server, hidden).startsWith("sip:data1@"));
        QCOMPARE(bench.upload("sip:medic4@example.org", server, hidden), "refused");

        bench.add({.id = TestSite::userId("medic4"), .name = "Medic 4"});
        QVERIFY(bench.upload("sip:medic4@example.org", server, hidden).startsWith("sip:medic4@"));
        bench.clock().advance(std::chrono::days(30));
        QVERIFY(bench.upload("sip:medic4@example.org", server, hidden).startsWith("sip:medic4@"));
    }

    void uploadMayBeForTheGmsOrTheCmsButNobodyElse()
    {
        UploadBench bench;
        for (const mikey::MessageStyle& style : {mikey::MessageStyle(), hidden}) {
            for (const char* responder : {"sip:gms@example.org", "sip:cms@example.org"}) {
                QCOMPARE(bench.upload("sip:engine1@example.org", responder, style),
                         QString("sip:engine1@example.org to ") + responder);
            }
            QCOMPARE(bench.upload("sip:engine1@example.org", "sip:data1@example.org", style), "refused");
        }
    }

    void statusZeroIsLiveOnlyFromAlea()
    {
        UploadBench bench;
        bench.add({.id = TestSite::userId("medic4"), .name = "Medic 4", .dialect = Dialect::Alea});
        QVERIFY(bench.upload("sip:medic4@example.org", server, hidden, true).startsWith("sip:medic4@"));
        QCOMPARE(bench.upload("sip:engine1@example.org", server, hidden, true), "refused");
    }
};

MUSTER_TEST(CskUploadsTest)

} // namespace muster::tests

#include "csk_uploads_test.moc"
