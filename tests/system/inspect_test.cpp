#include "mikey/sealer.h"
#include "tests/support/runner.h"
#include "tests/support/seeded_random.h"
#include "tests/support/shared_files.h"
#include "tests/system/running_site.h"

#include <QFile>
#include <QJsonDocument>
#include <QStringEncoder>

namespace muster::tests {
namespace {

QString xmlElement(const QString& name, const QJsonValue& value)
{
    return QString("<%1>%2</%1>").arg(name, value.isDouble() ? QString::number(value.toInteger()) : value.toString());
}

QByteArray kmsResponseWith(const QJsonValue& kms, const QString& message)
{
    return ("<KmsResponse xmlns='urn:3gpp:ns:mcsecKMSInterface:1.0' Version='1.0.0'>" +
            xmlElement("UserUri", "sip:anybody@example.org") + xmlElement("KmsUri", kms["uri"]) +
            xmlElement("Time", "2025-10-01T00:00:00Z") + xmlElement("ClientReqUrl", "https://kms.example.org/") +
            xmlElement("KmsMessage", message) + "</KmsResponse>")
        .toUtf8();
}

/// Writes the KMS's two responses for one of the key sets in `keys`, and gives the options that name them.
QStringList keyOptions(const QTemporaryDir& folder, const QJsonValue& keys, const QJsonValue& uri)
{
    const QJsonValue kms = keys["kms"];
    const QJsonValue set = entryWith(keys["key_sets"], "uri", uri);
    const QString certificate =
        xmlElement("KmsUri", kms["uri"]) + xmlElement("UserIdFormat", 2) +
        xmlElement("UserKeyPeriod", kms["key_period"]) + xmlElement("UserKeyOffset", kms["key_offset"]) +
        xmlElement("PubEncKey", kms["pub_enc_key"]) + xmlElement("PubAuthKey", kms["pub_auth_key"]);
    const QString uid = QByteArray::fromHex(set["uid"].toString().toLatin1()).toBase64();
    const QString keySet = xmlElement("KmsUri", kms["uri"]) + xmlElement("UserUri", uri) + xmlElement("UserID", uid) +
                           xmlElement("KeyPeriodNo", set["period_no"]) + xmlElement("UserDecryptKey", set["rsk"]) +
                           xmlElement("UserSigningKeySSK", set["ssk"]) + xmlElement("UserPubTokenPVT", set["pvt"]);
    const QByteArray init = kmsResponseWith(kms, xmlElement("KmsInit", xmlElement("KmsCertificate", certificate)));
    const QByteArray keyProv = kmsResponseWith(kms, xmlElement("KmsKeyProv", xmlElement("KmsKeySet", keySet)));
    return {"--kms", writeTestFile(folder.filePath("init.xml"), init), "--key-set",
            writeTestFile(folder.filePath("keys.xml"), keyProv)};
}

} // namespace

class InspectTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase()
    {
        RunningSite site;
        site.control({"group", "create", "Rail", "--format", "draft", "--split-keys", "--users", "Engine 1"});
        site.control({"group", "add", "Rail", "Medic 4", "--receive-only", "yes"});
        site.serve();
        site.switchOn({"engine1", "medic4"});
        site.statesIn("group", "Fire North");
        site.statesIn("group", "EMS Central");
        m_group = site.control({"group", "status", "Fire North"});
        m_rail = site.control({"group", "status", "Rail"});
        m_groupExport = site.exportKeys("Fire North");
        m_railExport = site.exportKeys("Rail");
        m_engine = site.radio("engine1");
        m_medic = site.radio("medic4");
        m_gmk = entryWith(m_engine["group_keys"], "group", m_group["id"]);
        m_message = QByteArray::fromBase64(m_gmk["message"].toString().toLatin1());
        QVERIFY(!m_message.isEmpty());
    }

    void fieldsCoverEveryOctetWhateverTheEncoding()
    {
        const Finished binary = inspect(m_message, {});
        qint64 covered = 0;
        const QJsonArray fields = binary.json()["fields"].toArray();
        for (const QJsonValue field : fields) {
            covered = std::max(covered, field["offset"].toInteger() + field["length"].toInteger());
        }
        QCOMPARE(covered, m_message.size());
        QVERIFY(binary.err.contains("not checked"));
        QCOMPARE(inspect(m_message.toBase64() + "\r\n", {}).out, binary.out);
        QCOMPARE(inspect(m_message.toHex(' '), {}).out, binary.out);
    }

    void whatARadioReceivedOpensWithItsKeys()
    {
        const QJsonValue opened = inspect(m_message, keysOf(m_engine)).json();
        QCOMPARE(opened["initiator"], "sip:gms@example.org");
        QCOMPARE(opened["responder"], "sip:engine1@example.org");
        QCOMPARE(opened["key_id"], m_group["key"]["id"]);
        QCOMPARE(opened["revoked"], false);
        QCOMPARE(opened["group_ids"], QJsonArray{m_group["id"]});
        QVERIFY(opened["text"].isString());
    }

    void anExportedLineOpensForItsMemberAlone()
    {
        QCOMPARE(m_groupExport.size(), 2);
        const QJsonValue line = entryWith(m_groupExport, "member", m_engine["id"]);
        const QByteArray message = line["message"].toString().toLatin1();

        const QJsonValue opened = inspect(message, keysOf(m_engine) << "--reveal").json();

        QCOMPARE(opened["key_id"], m_group["key"]["id"]);
        QCOMPARE(opened["key"], m_gmk["key"]);
        QVERIFY_REFUSED(1, "(not_for_this_key)", inspect(message, keysOf(m_medic)));
    }

    void anExportOfSplitKeysHasALineForEachAndNoFloorKeyForWhoOnlyListens()
    {
        const QString media = m_rail["key"]["id"].toString();
        const QString floor = m_rail["floor_key"]["id"].toString();
        QVERIFY(media.startsWith(u'1') && floor.startsWith(u'2'));

        QMap<QString, QStringList> keys;
        for (const QJsonValue line : std::as_const(m_railExport)) {
            const QJsonValue& radio = line["member"] == m_engine["id"] ? m_engine : m_medic;
            const QJsonValue opened = inspect(line["message"].toString().toLatin1(), keysOf(radio)).json();
            QCOMPARE(opened["group_ids"], QJsonArray{m_rail["id"]});
            keys[opened["responder"].toString()] << opened["key_id"].toString();
        }

        QCOMPARE(keys.size(), 2);
        QCOMPARE(keys["sip:engine1@example.org"], QStringList({media, floor}));
        QCOMPARE(keys["sip:medic4@example.org"], QStringList(media));
    }

    void filesThatPowerShellWroteOpenToo()
    {
        const auto asUtf16 = [](const QByteArray& text) -> QByteArray {
            return QStringEncoder(QStringConverter::Utf16LE, QStringConverter::Flag::WriteBom).encode(QString(text));
        };
        const QStringList options = keysOf(m_engine);
        for (const QString& path : {options[1], options[3]}) {
            QFile file(path);
            QVERIFY(file.open(QFile::ReadOnly));
            writeTestFile(path, asUtf16("<?xml version='1.0' encoding='utf-16'?>\r\n" + file.readAll()));
        }

        const Finished run = inspect(asUtf16(m_message.toBase64() + "\r\n"), options);

        QCOMPARE(run.err, "");
        QCOMPARE(run.json()["key_id"], m_group["key"]["id"]);
    }

    void theKeyIsPrintedOnlyWhenAskedFor()
    {
        const QString key = m_gmk["key"].toString();
        const QStringList asText = QStringList{"inspect", writeTestFile(m_folder.filePath("gmk"), m_message)};
        QCOMPARE(inspect(m_message, keysOf(m_engine) << "--reveal").json()["key"], key);
        QVERIFY(!inspect(m_message, keysOf(m_engine)).out.contains(key));
        QVERIFY(runToEnd("musterctl", asText + keysOf(m_engine) << "--reveal").out.contains(key));
        QVERIFY(!runToEnd("musterctl", asText + keysOf(m_engine)).out.contains(key));
    }

    void aDamagedMessageNamesTheCheckThatItFails()
    {
        QByteArray flipped = m_message;
        constexpr qsizetype insideTheSignature = 100;
        flipped[flipped.size() - insideTheSignature] ^= 1;
        QVERIFY_REFUSED(1, "(bad_signature)", inspect(flipped, keysOf(m_engine)));
        QVERIFY_REFUSED(1, "(malformed)", inspect(m_message.chopped(1), keysOf(m_engine)));
        QVERIFY_REFUSED(1, "(malformed)", inspect(m_message + 'x', {}));
        QVERIFY_REFUSED(1, "(malformed)", inspect("", {}));
        QVERIFY_REFUSED(1, "(not_for_this_key)", inspect(m_message, keysOf(m_medic)));
        QVERIFY_REFUSED(2, "--key-set", inspect(m_message, keysOf(m_engine).first(2)));
    }

    void statusZeroIsARevocationUnlessTheSenderIsAlea()
    {
        const auto [message, options] = sealedByHand(mikey::UidForm::Raw, true);
        QCOMPARE(inspect(message, options).json()["revoked"], true);
        QCOMPARE(inspect(message, options + QStringList{"--dialect", "softil"}).json()["revoked"], true);
        QCOMPARE(inspect(message, options + QStringList{"--dialect", "alea"}).json()["revoked"], false);
        QCOMPARE(inspect(message, options).json()["identifier"], "uid");
    }

    void theUidsHexTextIsRecognisedAsTheIdentifier()
    {
        const auto [message, options] = sealedByHand(mikey::UidForm::HexText, false);
        const Finished run = inspect(message, options);
        QVERIFY2(run.status == 0, qPrintable(run.err));
        QCOMPARE(run.json()["identifier"], "uid-hex-text");
        QCOMPARE(run.json()["key_id"], "00000007");
    }

    void streamwidesMessagesOpenAndTheirHiddenSendersAreNull()
    {
        SKIP_WITHOUT_SHARED_FILES();
        QFile file(sharedFile("vectors/streamwide.json"));
        QVERIFY(file.open(QFile::ReadOnly));
        const QJsonValue vectors = QJsonDocument::fromJson(file.readAll()).object();
        const QJsonArray messages = vectors["messages"].toArray();
        QVERIFY(!messages.isEmpty());
        for (const QJsonValue message : messages) {
            const Finished run = inspect("mikey " + message["base64"].toString().toLatin1(),
                                         keyOptions(m_folder, vectors, message["responder"]) << "--reveal");
            QVERIFY2(run.status == 0, qPrintable(run.err));
            const QJsonValue opened = run.json();
            QVERIFY(opened["initiator"].isNull());
            for (const char* field : {"responder", "csb_id", "key_id", "key"}) {
                QCOMPARE(opened[field], message[field]);
            }
        }
    }

private:
    /// A GMK from a domain of the test's own, and the options that open it.
    std::pair<QByteArray, QStringList> sealedByHand(mikey::UidForm form, bool hasStatusZero) const
    {
        SeededRandom random(1);
        const Instant now = SystemClock().now();
        const auto secrets = mikey::KmsSecrets::generate(random);
        const mikey::KmsCertificate kms = secrets.certificate("kms.example.net", 2'592'000);
        const auto keysFor = [&](const char* uri) {
            return mikey::issueKeySet(secrets, kms, uri, kms.periodAt(now), random, form);
        };
        const mikey::KeySet own = keysFor("sip:unit@example.net");
        const Bytes message = mikey::Sealer(kms, keysFor("sip:gms@example.net"))
                                  .seal({.responder = own.uri,
                                         .key = mikey::SymmetricKey(random.bytes(16)),
                                         .keyId = mikey::KeyId(7),
                                         .time = now,
                                         .parameters = {.revoked = hasStatusZero}},
                                        kms, random);
        const auto hex = [](ByteView bytes) { return QString::fromStdString(toHex(bytes)); };
        const QJsonObject certificate{{"uri", "kms.example.net"},
                                      {"key_period", 2'592'000},
                                      {"key_offset", 0},
                                      {"pub_enc_key", hex(kms.pubEncKey.bytes())},
                                      {"pub_auth_key", hex(kms.pubAuthKey.bytes())}};
        const QJsonObject keySet{{"uri", own.uri.c_str()},
                                 {"uid", hex(own.uid)},
                                 {"period_no", static_cast<qint64>(own.periodNumber)},
                                 {"rsk", hex(own.rsk.reveal())},
                                 {"ssk", hex(own.ssk.reveal())},
                                 {"pvt", hex(own.pvt)}};
        return {
            QByteArray::fromStdString(toBase64(message)),
            keyOptions(m_folder, QJsonObject{{"kms", certificate}, {"key_sets", QJsonArray{keySet}}}, own.uri.c_str())};
    }

    Finished inspect(const QByteArray& message, const QStringList& options) const
    {
        const QString path = writeTestFile(m_folder.filePath("message"), message);
        return runToEnd("musterctl", QStringList{"inspect", path, "--json"} + options);
    }

    QStringList keysOf(const QJsonValue& radio) const { return keyOptions(m_folder, radio, radio["id"]); }

    QTemporaryDir m_folder;
    QJsonValue m_group;
    QJsonValue m_rail;
    QJsonArray m_groupExport;
    QJsonArray m_railExport;
    QJsonValue m_engine;
    QJsonValue m_medic;
    QJsonValue m_gmk;
    QByteArray m_message;
};

MUSTER_TEST(InspectTest)

} // namespace muster::tests

#include "inspect_test.moc"
