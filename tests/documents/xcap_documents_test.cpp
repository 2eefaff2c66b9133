#include "documents/protection/xml_protection.h"
#include "documents/sip/resource_lists.h"
#include "documents/xcap/group_document.h"
#include "documents/xcap/user_profile.h"
#include "documents/xcap/xcap_diff.h"
#include "documents/xcap/xcap_path.h"
#include "tests/documents/samples.h"

namespace muster::tests {

using namespace documents;

class XcapDocumentsTest : public QObject {
    Q_OBJECT

private slots:
    void aGroupComesBack()
    {
        const GroupDocument group{
            .id = groupNamed("north"),
            .name = "North",
            .services = {Service::Mcvideo, Service::Mcptt, Service::Mcdata},
            .preconfiguredUseOnly = true,
            .members = {{.id = userNamed("ann"), .mcvideoId = userNamed("ann.video"), .name = "Ann"},
                        {.id = userNamed("bo"), .mcdataId = userNamed("bo.data"), .receiveOnly = true}}};
        const std::string xml = writeGroupDocument(group);
        QVERIFY(readGroupDocument(xml) == group);
        QCOMPARE(contentOf(xml, "gi:protect-media"), "true");
        QCOMPARE(contentOf(xml, "gi:mcdata-protect-media"), "true");
    }

    void servicesMayBeBareAndUnknownThingsAreSkipped()
    {
        const GroupDocument expected{.id = groupNamed("north"), .services = {Service::Mcptt, Service::Mcdata}};
        QVERIFY(readGroupDocument(m_foreignGroup) == expected);
    }

    void anUnknownElementThatMustBeUnderstoodVoidsTheGroup()
    {
        const auto marked = [&](const std::string& tag, const std::string& mark) {
            return readGroupDocument(replaced(m_foreignGroup, tag, tag + ' ' + mark));
        };
        QVERIFY_FAILS(Unsupported, marked("<v:colour", "must-understand='true'"));
        QVERIFY_FAILS(Unsupported, marked("<v:list", "v:must-understand='1'"));
        QCOMPARE(marked("<v:colour", "must-understand='false'").id, groupNamed("north"));
        QCOMPARE(marked("<x:supported-services", "must-understand='true'").id, groupNamed("north"));
    }

    void aGroupNeedsAnId()
    {
        QVERIFY_FAILS(Malformed, readGroupDocument(writeGroupDocument({})));
        QVERIFY_FAILS(Malformed, readGroupDocument(replaced(m_foreignGroup, "sip:north@example.org", "north")));
        QVERIFY_FAILS(Malformed, readGroupDocument(writeResourceLists({})));
    }

    void aProfileComesBackInEachService()
    {
        for (const Service service : allServices) {
            const UserProfile full{.service = service,
                                   .user = userNamed("ann"),
                                   .name = "Ann <A&E>",
                                   .index = 2,
                                   .groups = {{groupNamed("north"), "North"}, {groupNamed("sos"), ""}},
                                   .implicitAffiliations = {groupNamed("sos")},
                                   .allowRegroup = true,
                                   .emergencyGroup = groupNamed("sos")};
            const UserProfile bare{.service = service, .user = userNamed("bo")};
            QVERIFY(readUserProfile(writeUserProfile(full)) == full);
            QVERIFY(readUserProfile(writeUserProfile(bare)) == bare);
        }
    }

    void theRightToRegroupMustBeGivenOutright()
    {
        const std::string xml = writeUserProfile({.user = userNamed("ann"), .allowRegroup = true});
        const std::string right = "<allow-regroup>true</allow-regroup>";
        const std::string condition = "<cp:conditions><on-duty/></cp:conditions><cp:actions>";
        QVERIFY(readUserProfile(replaced(xml, right, "<anyExt>" + right + "</anyExt>")).allowRegroup);
        QVERIFY(!readUserProfile(replaced(xml, right, "")).allowRegroup);
        QVERIFY(!readUserProfile(replaced(xml, "<cp:actions>", condition)).allowRegroup);
    }

    void aProfileMayNameItsUserOnlyAtTheRoot()
    {
        const std::string xml = writeUserProfile({.user = userNamed("ann")});
        const std::string terse = replaced(xml, excerpt(xml, "<Common", "</Common>"), "");
        QCOMPARE(readUserProfile(terse).user, userNamed("ann"));
        QVERIFY_FAILS(Malformed, readUserProfile(replaced(terse, "XUI-URI", "other")));
        QVERIFY_FAILS(Malformed, readUserProfile(replaced(xml, "user-profile-index", "other")));
        QVERIFY_FAILS(Malformed, readUserProfile(m_foreignGroup));
    }

    void resourcesComeBack()
    {
        const ResourceLists lists{{m_selector, "a/b%22c\"d&e"}};
        const std::string hidden = writeResourceLists(lists, {m_keys, m_random});
        QVERIFY(readResourceLists(writeResourceLists(lists)) == lists);
        QVERIFY(readResourceLists(hidden, &m_keys) == lists);
        QVERIFY(!mentions(hidden, "north"));
        QVERIFY_FAILS(CannotDecrypt, readResourceLists(hidden));
    }

    void nestedListsAreJoined()
    {
        const std::string xml = R"(<resource-lists xmlns='urn:ietf:params:xml:ns:resource-lists'>
            <list><display-name>A</display-name><entry uri='a'/><list><entry uri='b'/></list></list>
            <list><entry uri='c'/></list></resource-lists>)";
        QVERIFY(readResourceLists(xml) == (ResourceLists{{"a", "b", "c"}}));
        QVERIFY_FAILS(Malformed, readResourceLists(replaced(xml, "uri='b'", "")));
    }

    void aDiffComesBack()
    {
        const Instant time = alicesRequest().time;
        const XcapDiff diff{.xcapRoot = "https://gms.example.org/xcap-root/",
                            .documents = {{"north/new", "", "1"}, {"north/changed", "1", "2"}, {"north/gone", "2", ""}},
                            .elements = {{.selector = m_selector,
                                          .gktps = {{"1", {1, 2}},
                                                    {"2", {3}, time + std::chrono::milliseconds(250)},
                                                    {"3", {4}, time, groupNamed("t1")},
                                                    {"4", {5}, {}, groupNamed("t1")}}},
                                         {.selector = "north/keyless"},
                                         {.selector = "north/vanished", .exists = false}}};
        const std::string hidden = writeXcapDiff(diff, {m_keys, m_random});
        QVERIFY(readXcapDiff(writeXcapDiff(diff)) == diff);
        QVERIFY(readXcapDiff(hidden, &m_keys) == diff);
        QVERIFY(!mentions(hidden, "north"));
        QVERIFY_FAILS(CannotDecrypt, readXcapDiff(hidden));
    }

    void anotherMakersDiffIsRead()
    {
        const XcapDiff expected{
            .xcapRoot = "https://gms.example.org/x/",
            .elements = {{.selector = "s", .gktps = {{"k", {0x01, 0xab, 0xcd}, alicesRequest().time}}}}};
        QVERIFY(readXcapDiff(m_foreignDiff) == expected);
    }

    void aFaultyDiffIsRefused()
    {
        const std::string content = excerpt(m_foreignDiff, "<GKTPs", "</GKTPs>");
        for (const std::string& faulty :
             {replaced(m_foreignDiff, "01aBCd", "01aBC"), replaced(m_foreignDiff, "01aBCd", "ARoF"),
              replaced(m_foreignDiff, "2026-01", "2026-13"), replaced(m_foreignDiff, "T11:00:00+01:00", ""),
              replaced(m_foreignDiff, "id='k'", ""), replaced(m_foreignDiff, content, "")}) {
            QVERIFY_FAILS(Malformed, readXcapDiff(faulty));
        }
        QVERIFY_FAILS(Unsupported,
                      readXcapDiff(replaced(m_foreignDiff, "<MKFC-GKTPs", "<MKFC-GKTPs must-understand='true'")));
    }

    void writingAProtectedNotification()
    {
        const XcapDiff diff{.xcapRoot = "https://gms.example.org/xcap-root/",
                            .elements = {{.selector = m_selector, .gktps = {{"1", m_random.bytes(700)}}}}};
        std::string body;
        std::string signatures;
        QBENCHMARK
        {
            body = writeXcapDiff(diff, {m_keys, m_random});
            signatures = writeSignatures({{"p1@example.org", body}}, m_keys);
        }
        verifySignatures(signatures, {{"p1@example.org", body}}, m_keys);
    }

private:
    const ProtectionKeys m_keys = alicesCsk();
    const std::string m_selector = writeXcapPath(XcapPath::groupKeys(groupNamed("north")));
    const std::string m_foreignGroup = R"(
        <group xmlns='urn:oma:xml:poc:list-service' xmlns:x='urn:oma:xml:xdm:extensions' xmlns:v='urn:vendor'>
        <list-service uri='sip:north@example.org'><v:colour>red</v:colour><v:list/><x:supported-services>
        <x:service enabler='urn:urn-7:3gpp-service.ims.icsi.mcptt'/><x:service enabler='urn:vendor:chat'/>
        <x:service enabler='urn:urn-7:3gpp-service.ims.icsi.mcdata'/>
        </x:supported-services></list-service></group>)";
    const std::string m_foreignDiff = R"(
        <d:xcap-diff xmlns:d='urn:ietf:params:xml:ns:xcap-diff' xcap-root='https://gms.example.org/x'>
        <d:element sel='s'><GKTPs xmlns='urn:3gpp:ns:mcpttGKTP:1.0'><GMK-GKTPs>
        <GKTP id='k' activationtime='2026-01-15T11:00:00+01:00'>
            01aBCd
        </GKTP></GMK-GKTPs><MKFC-GKTPs><GKTP id='floor'>02</GKTP></MKFC-GKTPs></GKTPs></d:element></d:xcap-diff>)";
    SeededRandom m_random;
};

MUSTER_TEST(XcapDocumentsTest)

} // namespace muster::tests

#include "xcap_documents_test.moc"
