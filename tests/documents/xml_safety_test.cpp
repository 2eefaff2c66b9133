#include "documents/protection/xml_protection.h"
#include "documents/sip/info_body.h"
#include "documents/sip/regroup_body.h"
#include "documents/xcap/group_document.h"
#include "tests/documents/samples.h"

#include <QStringEncoder>
#include <QTemporaryFile>

#include <future>

namespace muster::tests {

using namespace documents;

namespace {

std::string groupHolding(const std::string& content)
{
    return "<group xmlns='urn:oma:xml:poc:list-service'><list-service uri='sip:north@example.org'>" + content +
           "</list-service></group>";
}

std::string groupCalled(const std::string& name)
{
    return groupHolding("<display-name>" + name + "</display-name>");
}

std::string numberedAttributes(const char* pattern, int count)
{
    QString attributes;
    for (int number = 0; number < count; ++number) {
        attributes += QString(pattern).arg(number);
    }
    return attributes.toStdString();
}

} // namespace

class XmlSafetyTest : public QObject {
    Q_OBJECT

private slots:
    void namesStayText_data()
    {
        QTest::addColumn<QString>("name");
        QTest::newRow("markup") << "</display-name><list><entry uri='sip:eve@example.org'/></list>";
        QTest::newRow("quotes") << R"("Bravo" & 'Delta' &amp; ]]> <!DOCTYPE a> <!-- b)";
        QTest::newRow("white space") << " one\r\ntwo\rthree\tfour\n";
        QTest::newRow("other scripts") << "Feuerwehr Süd 消防 🚒";
        QTest::newRow("many assignments") << QString("a='").repeated(100);
    }

    void namesStayText()
    {
        QFETCH(QString, name);
        const GroupDocument group{.id = groupNamed("north"), .name = name};
        QVERIFY(readGroupDocument(writeGroupDocument(group)) == group);
    }

    void whatXmlCannotHoldIsReplaced()
    {
        const InfoBody info{.clientId = std::string("a\0b\x1b|\xff|\xef\xbf\xbf", 10)};
        QCOMPARE(readInfoBody(writeInfoBody(info)).clientId, "a\uFFFDb\uFFFD|\uFFFD|\uFFFD");
    }

    void aCommentCannotCutAValueShort()
    {
        QCOMPARE(readGroupDocument(groupCalled("No<!-- -->rth<![CDATA[ <1>]]><?x?>")).name, "North <1>");
    }

    void aByteOrderMarkAndLeadingSpaceAreSkipped()
    {
        QCOMPARE(readGroupDocument("\xef\xbb\xbf\r\n<?xml version='1.0'?>" + groupCalled("North")).name, "North");
    }

    void noDtdIsRead()
    {
        QTemporaryFile file;
        QVERIFY(file.open());
        file.write("North");
        file.close();
        const std::string url = "'file://" + file.fileName().toStdString() + '\'';
        for (const std::string& dtd : {std::string("<!DOCTYPE group>"), "<!DOCTYPE group SYSTEM " + url + '>',
                                       "<!DOCTYPE group [<!ENTITY e SYSTEM " + url + ">]>",
                                       std::string("<!DOCTYPE group [<!ENTITY e 'North'>]>")}) {
            QVERIFY_FAILS(Malformed, readGroupDocument(dtd + groupCalled("North")));
        }
        QVERIFY_FAILS(Malformed, readGroupDocument(groupCalled("&e;")));
    }

    void onlyUtf8IsRead()
    {
        const std::string latin1 = "<?xml version='1.0' encoding='ISO-8859-1'?>";
        QCOMPARE(readGroupDocument(latin1 + groupCalled("Süd")).name, "Süd");
        QVERIFY_FAILS(Malformed, readGroupDocument(latin1 + groupCalled("S\xfc-Ost")));
        QStringEncoder toUtf16(QStringEncoder::Utf16LE);
        const QByteArray wide = toUtf16(QString::fromStdString("<?xml version='1.0'?>" + groupCalled("North")));
        QVERIFY_FAILS(Malformed, readGroupDocument(wide.toStdString()));
    }

    void aDocumentThatIsCutShortOrGoesOnIsMalformed()
    {
        const std::string xml = writeGroupDocument({.id = groupNamed("north"), .name = "North"});
        for (std::size_t size = 0; size < xml.size(); ++size) {
            QVERIFY_FAILS(Malformed, readGroupDocument(xml.substr(0, size)));
        }
        QVERIFY_FAILS(Malformed, readGroupDocument(xml + "<group/>"));
        QVERIFY_FAILS(Malformed, readGroupDocument(xml + 'x'));
        QVERIFY_FAILS(Malformed, readGroupDocument(groupHolding("<undeclared:prefix/>")));
    }

    void aValueThatStandsTwiceIsMalformed()
    {
        QVERIFY_FAILS(Malformed, readGroupDocument(groupHolding(repeated("<display-name/>", 2))));
    }

    void sizeDepthAndBreadthAreBounded()
    {
        const auto nested = [](int depth) { return groupHolding(repeated("<a>", depth) + repeated("</a>", depth)); };
        QCOMPARE(readGroupDocument(nested(30)).id, groupNamed("north"));
        QVERIFY_FAILS(TooLarge, readGroupDocument(nested(31)));
        QVERIFY_FAILS(TooLarge, readGroupDocument(nested(100'000)));
        QVERIFY_FAILS(TooLarge, readGroupDocument(groupHolding(repeated("<a/>", 500'000))));
        QVERIFY_FAILS(TooLarge, readGroupDocument(groupHolding("<a" + numberedAttributes(" a%1 = '>'", 65) + "/>")));
        QVERIFY_FAILS(TooLarge,
                      readGroupDocument(groupHolding("<a" + numberedAttributes(" xmlns:a%1='u:a'", 32) + "/>")));
        QVERIFY_FAILS(TooLarge, readGroupDocument(groupCalled(repeated("x", 8 << 20))));
        QVERIFY_FAILS(TooLarge, readInfoBody(writeInfoBody({.accessToken = repeated("x", 64 << 10)})));
    }

    void theLargestGroupFits()
    {
        GroupDocument group{.id = groupNamed("all")};
        for (int number = 0; number < 10'000; ++number) {
            const QString name = QString("unit%1").arg(number);
            group.members.push_back(
                {userNamed(name), userNamed(name + ".video"), userNamed(name + ".data"), name, true});
        }
        QVERIFY(readGroupDocument(writeGroupDocument(group)) == group);
    }

    void damageAnywhereGivesOnlyTheDocumentedErrors()
    {
        SeededRandom random;
        const ProtectionKeys keys = alicesCsk();
        const std::string xml = writeRegroupBody(seededNotice(random), {keys, random});
        QSet<QString> outcomes;
        for (std::size_t position = 0; position < xml.size(); ++position) {
            std::string damaged = xml;
            damaged[position] = static_cast<char>(random.u32());
            outcomes << failureOf([&] { readRegroupBody(damaged, &keys); });
        }
        QCOMPARE(outcomes, QSet<QString>({"no error", "malformed", "cannot_decrypt"}));
    }

    void threadsShareKeysAndRandomness()
    {
        SeededRandom random;
        const ProtectionKeys keys = alicesCsk();
        const auto exchange = [&] {
            int intact = 0;
            for (int round = 0; round < 100; ++round) {
                const RegroupBody notice = seededNotice(random);
                const std::string xml = writeRegroupBody(notice, {keys, random});
                verifySignatures(writeSignatures({{"a@b", xml}}, keys), {{"a@b", xml}}, keys);
                intact += readRegroupBody(xml, &keys) == notice ? 1 : 0;
            }
            return intact;
        };
        std::array<std::future<int>, 4> threads;
        std::ranges::generate(threads, [&] { return std::async(std::launch::async, exchange); });
        for (std::future<int>& thread : threads) {
            QCOMPARE(thread.get(), 100);
        }
    }

private:
    static RegroupBody seededNotice(crypto::Random& random)
    {
        return {.regroup = groupNamed("flood"),
                .preconfiguredGroup = groupNamed("spare"),
                .seed = random.secret<mikey::RgkSeed>()};
    }
};

MUSTER_TEST(XmlSafetyTest)

} // namespace muster::tests

#include "xml_safety_test.moc"
