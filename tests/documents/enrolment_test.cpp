#include "base/attempt.h"
#include "documents/files/enrolment.h"
#include "documents/json/secret_json.h"
#include "tests/support/runner.h"
#include "tests/support/seeded_random.h"

#include <QJsonDocument>
#include <QRegularExpression>
#include <QStringEncoder>
#include <QUuid>

namespace muster::documents {
namespace {

Enrolment zoesEnrolment()
{
    tests::SeededRandom random;
    const UserId zoe = UserId::parse("zoë@example.org");
    return {.user = zoe,
            .name = "Zoë\u00a0\"消防\" \\",
            .serviceIds = {{Service::Mcptt, zoe},
                           {Service::Mcvideo, UserId::parse("camera@example.org")},
                           {Service::Mcdata, zoe}},
            .clientId = freshClientId(random),
            .clientSecret = random.secret<ClientSecret>(),
            .transportKeys = TransportKeys::generate(random),
            .site = {.domain = "example.org",
                     .nodes = {{"https://192.0.2.1:8443", "192.0.2.1", 5061}, {"https://b.example.org", "b", 65535}},
                     .caPem = "-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n",
                     .kmsUri = "kms.example.org",
                     .gmsIdentity = "sip:gms@example.org",
                     .serverIdentity = "sip:mc-server@example.org",
                     .cmsIdentity = "sip:cms@example.org"}};
}

QByteArray zoesFile()
{
    return QByteArrayView(writeEnrolment(zoesEnrolment()).reveal()).toByteArray();
}

Enrolment enrolmentIn(const QByteArray& file)
{
    return readEnrolment(asBytes(file.toStdString()));
}

QByteArray zoesFileIn(QStringConverter::Encoding encoding, QStringConverter::Flags flags = {})
{
    return QStringEncoder(encoding, flags).encode(QString::fromUtf8(zoesFile()));
}

} // namespace

class EnrolmentTest : public QObject {
    Q_OBJECT

private slots:
    void aFileIsReadHoweverItWasSaved_data()
    {
        constexpr auto marked = QStringConverter::Flag::WriteBom;
        QTest::addColumn<QByteArray>("file");
        QTest::newRow("as written") << zoesFile();
        QTest::newRow("Windows line ends") << zoesFile().replace("\n", "\r\n");
        QTest::newRow("line ends converted twice") << zoesFile().replace("\n", "\r\r\n");
        QTest::newRow("UTF-8 mark") << zoesFileIn(QStringConverter::Utf8, marked);
        QTest::newRow("two marks") << "\xef\xbb\xbf" + zoesFileIn(QStringConverter::Utf8, marked);
        QTest::newRow("PowerShell's UTF-16") << zoesFileIn(QStringConverter::Utf16LE, marked);
        QTest::newRow("UTF-16, big-endian") << zoesFileIn(QStringConverter::Utf16BE, marked);
        QTest::newRow("UTF-16 without a mark") << zoesFileIn(QStringConverter::Utf16LE);
        QTest::newRow("UTF-32") << zoesFileIn(QStringConverter::Utf32LE, marked);
        QTest::newRow("a code page") << zoesFileIn(QStringConverter::Latin1);
        QTest::newRow("DOS end of file") << zoesFile() + '\x1a';
        QTest::newRow("indented with no-break spaces") << zoesFile().replace("  ", "\u00a0 ");
        QTest::newRow("wrapped by a mail program")
            << QString(zoesFile()).replace(QRegularExpression("(?m)^(?=.{73})(.{1,72}) "), "\\1\n").toUtf8();
        QTest::newRow("blank lines around") << "\r\n\r\n" + zoesFile() + " \r\n";
        QTest::newRow("sorted and unescaped") << QJsonDocument::fromJson(zoesFile()).toJson(QJsonDocument::Compact);
    }

    void aFileIsReadHoweverItWasSaved()
    {
        QFETCH(QByteArray, file);
        QCOMPARE(enrolmentIn(file), zoesEnrolment());
    }

    void anIdNotGivenIsTheUsersAndTheInkIsOptional()
    {
        Enrolment plain = zoesEnrolment();
        plain.serviceIds.clear();
        plain.transportKeys.ink.reset();

        const Enrolment read = readEnrolment(writeEnrolment(plain).reveal());

        QCOMPARE(read.serviceIds.at(Service::Mcvideo), plain.user);
        QVERIFY(!read.transportKeys.ink);
    }

    void aDamagedFileSaysWhatIsWrongAndShowsNoSecret_data()
    {
        const QByteArray secret = toHex(zoesEnrolment().clientSecret.reveal()).c_str();
        QTest::addColumn<QByteArray>("file");
        QTest::addColumn<QString>("words");
        QTest::newRow("empty") << QByteArray() << "is empty";
        QTest::newRow("cut short") << zoesFile().first(zoesFile().indexOf(secret) + 20) << "cut short";
        QTest::newRow("a roster") << QByteArray("id,name\n") << "not valid JSON in line 1";
        QTest::newRow("other JSON") << QByteArray("{}") << "not an enrolment file";
        QTest::newRow("a list") << QByteArray("[]") << "not a JSON object";
        QTest::newRow("quoted in a reply") << zoesFile().replace("\n", "\n> ") << "line 2";
        QTest::newRow("broken inside a key") << zoesFile().replace(secret, secret.first(9) + "=\n") << "not valid";
        QTest::newRow("a short key") << zoesFile().replace(secret, secret.chopped(2)) << "not 64 hex digits";
        QTest::newRow("not hex") << zoesFile().replace(secret, secret + "zz") << "\"client_secret\" that is not hex";
        QTest::newRow("a field missing") << zoesFile().replace("kms_uri", "kms") << "lacks the field \"kms_uri\"";
        QTest::newRow("a field twice") << zoesFile().replace("kms_uri", "domain") << "twice";
        QTest::newRow("a port too high") << zoesFile().replace(": 65535", ": 65536") << "SIP port";
        QTest::newRow("a bad ID") << zoesFile().replace("camera@", "cam era@") << "not an MC ID";
    }

    void aDamagedFileSaysWhatIsWrongAndShowsNoSecret()
    {
        QFETCH(QByteArray, file);
        QFETCH(QString, words);
        QVERIFY_FAILS(Malformed, enrolmentIn(file));
        const QString sentence = attempt([&] { return enrolmentIn(file); }).error().what();
        QVERIFY2(sentence.contains(words), qPrintable(sentence));
        QVERIFY2(!sentence.contains(QRegularExpression("[0-9a-f]{6}")), qPrintable(sentence));
    }

    void aNewerOrHugeFileIsToldApart()
    {
        QVERIFY_FAILS(NewerFormat, enrolmentIn(R"({"muster_enrolment": 2})"));
        QVERIFY_FAILS(TooLarge, enrolmentIn(zoesFile() + QByteArray(1 << 20, ' ')));
    }

    void aClientIdIsARandomUuid()
    {
        tests::SeededRandom random;
        const QString id = QString::fromStdString(freshClientId(random));

        QVERIFY(id.startsWith("urn:uuid:"));
        QCOMPARE(QUuid(id.section(u':', 2)).version(), QUuid::Random);
        QVERIFY(id.toStdString() != freshClientId(random));
    }

    void jsonValuesAreTakenOnlyAsWhatTheyAre()
    {
        const auto json = SecretJson::parse(asBytes(R"({"yes": true, "half": 0.5, "mixed": ["a", {}]})"), "It");

        QVERIFY(json.boolean("yes"));
        QVERIFY_FAILS(Malformed, json.textOr("yes"));
        QVERIFY_FAILS(Malformed, json.integer("half"));
        QVERIFY_FAILS(Malformed, json.object("mixed"));
        QVERIFY_FAILS(Malformed, json.texts("mixed"));
        QVERIFY_FAILS(Malformed, json.objects("mixed"));
        QVERIFY_FAILS(InvalidValue, SecretJson().setText("name", "Zo\xeb"));
        QVERIFY_FAILS(InvalidValue, SecretJson().setTexts("names", {"Ann", "Zo\xeb"}));
    }
};

MUSTER_TEST(EnrolmentTest)

} // namespace muster::documents

#include "enrolment_test.moc"
