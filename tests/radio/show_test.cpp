#include "mikey/derivations.h"
#include "platform/files.h"
#include "radio/software_radio.h"
#include "radio/state_file.h"
#include "tests/radio/key_makers.h"
#include "tests/support/runner.h"
#include "transport/network.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QProcess>
#include <QTemporaryDir>

namespace muster::tests {

/// Runs the real `muster-radio` on a state that was stored here.
class ShowTest : public QObject {
    Q_OBJECT

    struct Result {
        int status = -1;
        QString output;
        QString messages;

        QJsonObject json() const { return QJsonDocument::fromJson(output.toUtf8()).object(); }
    };

    KeyMakers m_site;
    QTemporaryDir m_folder;
    QString m_path = m_site.enrol(m_folder.path());
    radio::Keyring m_keyring = m_site.keyring();
    mikey::Envelope m_superseded = m_site.freshGmk(m_site.spare);
    mikey::Envelope m_active = m_site.freshGmk(m_site.spare);
    mikey::Envelope m_scheduled = m_site.freshGmk(m_site.spare);
    documents::RegroupBody m_notice = m_site.seededNotice(m_active);

    static Result run(const QStringList& arguments)
    {
        QProcess process;
        process.start(MUSTER_RADIO_PROGRAM, arguments);
        const bool exited = process.waitForFinished(120'000) && process.exitStatus() == QProcess::NormalExit;
        return {exited ? process.exitCode() : -1, process.readAllStandardOutput(), process.readAllStandardError()};
    }

    static QString hex(ByteView bytes) { return QString::fromStdString(toHex(bytes)); }
    const radio::RegroupKey& rgk() const { return *m_keyring.state().currentRgk(m_site.harbour); }

private slots:
    void initTestCase()
    {
        const Instant now = SystemClock().now();
        m_scheduled.parameters.activation = fromUnixSeconds(unixSeconds(now)) + std::chrono::days(1);
        auto expired = m_site.freshGmk(m_site.fire);
        expired.parameters.expiry = m_site.now() + std::chrono::days(1);

        m_keyring.receiveGroupKeys(m_site.fire, {m_site.seal(expired)}, m_site.now());
        m_keyring.receiveGroupKeys(m_site.spare, {m_site.seal(m_superseded)}, now);
        m_keyring.receiveGroupKeys(m_site.spare, {m_site.seal(m_active), m_site.seal(m_scheduled)}, now);
        m_keyring.receiveRegroup(m_site.seededNotice(m_active), now);
        m_keyring.receiveRegroup(m_notice, now);
        m_keyring.receiveRegroup(
            {.regroup = GroupId::stored("sip:flood@example.org"), .preconfiguredGroup = m_site.spare}, now);
        radio::StateFile(m_path, radio::readEnrolmentFile(m_path).clientId).store(m_keyring.state());
    }

    void beforeFirstContactTheListsAreEmpty()
    {
        const QString path = m_site.enrol(m_folder.path(), 1, "medic4");

        const QJsonObject shown = run({"show", path, "--json", "--reveal"}).json();

        QCOMPARE(shown["id"], "sip:medic4@example.org");
        for (const char* list : {"key_sets", "group_keys", "regroups"}) {
            QCOMPARE(shown[list], QJsonArray());
        }
        QVERIFY(run({"show", path}).output.contains("not yet reached its site"));
        QVERIFY(!QFile::exists(path + ".state"));
    }

    void revealsEnoughForAnotherImplementationToOpenTheMessages()
    {
        const QJsonObject shown = run({"show", m_path, "--json", "--reveal"}).json();

        const mikey::KeySet set = m_site.keySetOf(KeyMakers::engine1, m_site.now());
        QCOMPARE(shown["kms"], (QJsonObject{{"uri", "kms.example.org"},
                                            {"key_period", 2'592'000},
                                            {"key_offset", 0},
                                            {"pub_enc_key", hex(m_site.kms().pubEncKey.bytes())},
                                            {"pub_auth_key", hex(m_site.kms().pubAuthKey.bytes())}}));
        QCOMPARE(shown["key_sets"][0], (QJsonObject{{"uri", KeyMakers::engine1},
                                                    {"uid", hex(set.uid)},
                                                    {"period_no", static_cast<qint64>(set.periodNumber)},
                                                    {"rsk", hex(set.rsk.reveal())},
                                                    {"ssk", hex(set.ssk.reveal())},
                                                    {"pvt", hex(set.pvt)}}));
        const QJsonValue key = shown["group_keys"][0];
        QCOMPARE(key["group"], m_site.spare.text());
        QCOMPARE(key["key"], hex(m_active.key.reveal()));
        const Bytes message = fromBase64(key["message"].toString().toStdString());
        QCOMPARE(mikey::Opener({m_site.kms()}, {set}).open(message).key, m_active.key);
    }

    void listsOnlyKeysThatAreUsableOrScheduled()
    {
        const QJsonObject shown = run({"show", m_path, "--json", "--reveal"}).json();

        QCOMPARE(shown["group_keys"].toArray().size(), 2);
        QCOMPARE(shown["group_keys"][0]["key_id"], hex(m_active.keyId.bytes()));
        QCOMPARE(shown["group_keys"][1]["state"], "scheduled");
        QCOMPARE(shown["regroups"].toArray().size(), 1);
        const QJsonValue regroup = shown["regroups"][0];
        QCOMPARE(regroup["id"], m_site.harbour.text());
        QCOMPARE(regroup["preconfigured_group"], m_site.spare.text());
        QCOMPARE(regroup["gmk_id"], hex(m_active.keyId.bytes()));
        QCOMPARE(regroup["seed"], hex(m_notice.seed->reveal()));
        QCOMPARE(regroup["key"], hex(rgk().key.reveal()));
        QCOMPARE(shown["inherited_regroups"][0]["id"], "sip:flood@example.org");
    }

    void withoutRevealOnlyIdsAndCheckValuesShow()
    {
        const mikey::KeySet set = m_site.keySetOf(KeyMakers::engine1, m_site.now());
        for (const QString& output : {run({"show", m_path}).output, run({"show", m_path, "--json"}).output}) {
            QVERIFY(output.contains(hex(m_active.keyId.bytes())));
            QVERIFY(output.contains(mikey::checkValue(m_active.key.reveal()).c_str()));
            QVERIFY(output.contains(mikey::checkValue(m_notice.seed->reveal()).c_str()));
            for (const ByteView secret : {m_active.key.reveal(), m_superseded.key.reveal(), m_notice.seed->reveal(),
                                          rgk().key.reveal(), set.rsk.reveal(), set.ssk.reveal()}) {
                QVERIFY(!output.contains(hex(secret)));
            }
        }
    }

    void whatOneCommandSaysAnotherHears()
    {
        const QString packet = run({"talk", m_path, "harbour fire", "Ölbrand, Kai 3"}).output;
        const QString floor = run({"talk", m_path, "spare", "request", "--floor"}).output;

        QCOMPARE(run({"listen", m_path, packet}).output, "Ölbrand, Kai 3\n");
        QCOMPARE(run({"listen", m_path, floor, "--json"}).json(), (QJsonObject{{"group", m_site.spare.text()},
                                                                               {"channel", "floor"},
                                                                               {"in_clear", false},
                                                                               {"text", "request"},
                                                                               {"payload", hex(asBytes("request"))}}));
        for (const auto& [arguments, cause] : std::vector<std::pair<QStringList, QString>>{
                 {{"listen", m_site.enrol(m_folder.path(), 1, "patrol9"), packet}, "does not have"},
                 {{"listen", m_path, "hello!"}, "not base64"},
                 {{"talk", m_path, "Fire", "mayday"}, "no key"}}) {
            const Result result = run(arguments);
            QCOMPARE(result.status, 1);
            QVERIFY2(result.messages.contains(cause), qPrintable(result.messages));
            QVERIFY(result.output.isEmpty());
        }
    }

    void aRunningRadioCanBeShownButNotRunAgain()
    {
        transport::Network network;
        const SystemClock clock;
        const radio::SoftwareRadio running(m_path, network, clock, m_site.random());

        QCOMPARE(run({"show", m_path}).status, 0);
        const Result second = run({"run", m_path});

        QCOMPARE(second.status, 1);
        QVERIFY(second.messages.contains("already running"));
    }

    void badInputNamesTheFile()
    {
        const QString notes = m_folder.filePath("notes.radio");
        platform::replacePrivateFile(notes, asBytes("Remember the milk"));
        for (const QString& path : {notes, m_folder.filePath("absent.radio"), m_path + ".state", m_folder.path()}) {
            const Result result = run({"show", path});
            QCOMPARE(result.status, 1);
            QVERIFY2(result.messages.contains(path), qPrintable(result.messages));
            QVERIFY(result.output.isEmpty());
        }
        QCOMPARE(run({"regroup", m_path, "Harbour", "--preconfigured", "spare"}).status, 2);
    }
};

MUSTER_TEST(ShowTest)

} // namespace muster::tests

#include "show_test.moc"
