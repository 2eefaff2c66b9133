#include "documents/sip/info_body.h"
#include "documents/sip/publish_bodies.h"
#include "documents/sip/regroup_body.h"
#include "tests/documents/samples.h"

namespace muster::tests {

using namespace documents;

class SipBodiesTest : public QObject {
    Q_OBJECT

private slots:
    void anInfoBodyComesBackInEachService()
    {
        for (const Service service : allServices) {
            const InfoBody info{
                service, "a.b.c", "urn:uuid:1", "sip:bo@example.org", userNamed("ann"), groupNamed("north"), true};
            const std::string hidden = writeInfoBody(info, {m_keys, m_random});
            QVERIFY(readInfoBody(writeInfoBody(info), &m_keys) == info);
            QVERIFY(readInfoBody(hidden, &m_keys) == info);
            QVERIFY(!mentions(hidden, "example.org") && !mentions(hidden, "a.b.c") && !mentions(hidden, "urn:uuid"));
            QVERIFY(readInfoBody(writeInfoBody({.service = service})) == InfoBody{.service = service});
        }
    }

    void infoValuesMayLackTheirTypeOrWrapper()
    {
        const InfoBody info = readInfoBody(R"(<i:mcpttinfo xmlns:i='urn:3gpp:ns:mcpttInfo:1.0'><i:mcptt-Params>
            <i:mcptt-client-id> urn:uuid:1 </i:mcptt-client-id>
            <i:mcptt-calling-user-id> <i:mcpttURI>SIP:ann@Example.ORG</i:mcpttURI> </i:mcptt-calling-user-id>
            <i:multiple-devices-ind>1</i:multiple-devices-ind>
            <mcptt-access-token xmlns='urn:other'>not ours</mcptt-access-token>
            </i:mcptt-Params></i:mcpttinfo>)");
        QVERIFY(info == (InfoBody{.clientId = "urn:uuid:1", .callingUser = userNamed("ann"), .multipleDevices = true}));
    }

    void aFaultyInfoBodyIsMalformed()
    {
        const std::string xml = writeInfoBody({.callingUser = userNamed("ann"), .multipleDevices = true});
        QVERIFY_FAILS(Malformed, readInfoBody(replaced(xml, "mcpttInfo", "mcvideoInfo")));
        QVERIFY_FAILS(Malformed, readInfoBody(replaced(xml, "sip:ann", "tel:ann")));
        QVERIFY_FAILS(Malformed, readInfoBody(replaced(xml, "true", "yes")));
        QVERIFY_FAILS(Malformed, readInfoBody(replaced(xml, "<mcpttURI>", "<mcpttURI/><mcpttURI>")));
    }

    void aRegroupComesBackInEachService()
    {
        for (const Service service : allServices) {
            RegroupBody body = seeded();
            body.service = service;
            QVERIFY(readRegroupBody(writeRegroupBody(body, {m_keys, m_random}), &m_keys) == body);
            body.rgkId.reset();
            QVERIFY(readRegroupBody(writeRegroupBody(body, {m_keys, m_random}), &m_keys) == body);
            body.seed.reset();
            QVERIFY(readRegroupBody(writeRegroupBody(body)) == body);
        }
    }

    void aPlainRegroupFollowsThePublishedSchema()
    {
        QCOMPARE(contentOf(writeRegroupBody(plain()), "mcpttregroup-Params"),
                 "<preconfig-group-id><preconfigured-group>sip:spare@example.org</preconfigured-group>"
                 "</preconfig-group-id><mcptt-regroup-uri><mcptt-regroup-uri>sip:flood@example.org</mcptt-regroup-uri>"
                 "</mcptt-regroup-uri><groups-for-regroup><group>sip:north@example.org</group></groups-for-regroup>"
                 "<users-for-regroup><user>sip:ann@example.org</user><user>sip:bo@example.org</user>"
                 "</users-for-regroup><regroup-action>create</regroup-action>");
    }

    void onlyARemovalMayLackThePreconfiguredGroup()
    {
        const RegroupBody removal{.action = RegroupBody::Action::Remove, .regroup = groupNamed("flood")};
        QVERIFY(readRegroupBody(writeRegroupBody(removal)) == removal);
        QVERIFY_FAILS(Malformed, readRegroupBody(replaced(writeRegroupBody(removal), "remove", "create")));
    }

    void theFlatFormAndASingleLevelIdAreRead()
    {
        QVERIFY(readRegroupBody(R"(<mcpttregroupinfo xmlns='urn:3gpp:ns:mcpttRegroupInfo:1.0'>
            <regroup-action>create</regroup-action>
            <users-for-regroup><mcpttURI>sip:ann@example.org</mcpttURI><mcpttURI>sip:bo@example.org</mcpttURI>
            </users-for-regroup>
            <groups-for-regroup><group><mcpttURI>sip:north@example.org</mcpttURI></group></groups-for-regroup>
            <mcptt-regroup-uri><mcpttURI>sip:flood@example.org</mcpttURI></mcptt-regroup-uri>
            <preconfigured-group><mcpttURI>sip:spare@example.org</mcpttURI></preconfigured-group>
            </mcpttregroupinfo>)") == plain());
        const std::string once = replaced(writeRegroupBody(plain()), "<mcptt-regroup-uri>", "");
        QVERIFY(readRegroupBody(replaced(once, "</mcptt-regroup-uri>", "")) == plain());
    }

    void aSeedNeverTravelsInClear()
    {
        const RegroupBody body = seeded();
        const std::string seed = toHex(body.seed->reveal());
        const std::string xml = writeRegroupBody(body, {m_keys, m_random});
        QVERIFY(!mentions(xml, seed) && !mentions(xml, body.rgkId->toHex()));
        QVERIFY_FAILS(NoKey, writeRegroupBody(body));

        const std::string rgk = excerpt(xml, "<m:rgk ", "</m:rgk>");
        const std::string inClear = "<m:seed>" + seed + "</m:seed>";
        QVERIFY_FAILS(Malformed, readRegroupBody(replaced(xml, rgk, "<m:rgk>" + inClear + "</m:rgk>"), &m_keys));
        QVERIFY_FAILS(Malformed, readRegroupBody(replaced(xml, rgk, inClear), &m_keys));
    }

    void aSeedOpensOnlyUnderItsCsk()
    {
        const std::string xml = writeRegroupBody(seeded(), {m_keys, m_random});
        const ProtectionKeys namesake = namesakeCsk();
        QVERIFY_FAILS(CannotDecrypt, readRegroupBody(xml));
        QVERIFY_FAILS(CannotDecrypt, readRegroupBody(xml, &namesake));
    }

    void aNoticeHidesItsIdentitiesAndARequestOnlyItsSeed()
    {
        const RegroupBody body = seeded();
        const std::string notice = writeRegroupBody(body, {m_keys, m_random});
        QVERIFY(!mentions(notice, "example.org") && !mentions(notice, '>' + body.name.toStdString() + '<'));
        QVERIFY_FAILS(CannotDecrypt, readRegroupBody(writeRegroupBody(plain(), {m_keys, m_random})));

        const RegroupBody removal{.action = RegroupBody::Action::Remove, .regroup = groupNamed("flood")};
        QVERIFY(readRegroupBody(writeRegroupBody(removal, {m_keys, m_random}), &m_keys) == removal);

        const std::string request = writeRegroupRequest(body, {m_keys, m_random});
        QVERIFY(mentions(request, "sip:flood@example.org") && !mentions(request, toHex(body.seed->reveal())));
        QVERIFY(readRegroupBody(request, &m_keys) == body);
    }

    void aSeedCannotBeMovedToAnotherRegroup()
    {
        RegroupBody other = seeded();
        other.regroup = groupNamed("fire");
        const std::string ours = writeRegroupBody(seeded(), {m_keys, m_random});
        const std::string theirs = writeRegroupBody(other, {m_keys, m_random});
        const std::string spliced =
            replaced(theirs, excerpt(theirs, "<m:rgk ", "</m:rgk>"), excerpt(ours, "<m:rgk ", "</m:rgk>"));
        QVERIFY_FAILS(Malformed, readRegroupBody(spliced, &m_keys));
    }

    void aFaultyRegroupIsMalformed()
    {
        const std::string xml = writeRegroupRequest(seeded(), {m_keys, m_random});
        for (const std::string& faulty :
             {replaced(xml, ">create<", ">merge<"), replaced(xml, "sip:flood@example.org", ""),
              replaced(xml, "sip:bo@", "sip:b o@"), replaced(xml, "0badcafe", "0bad"), writeInfoBody({})}) {
            QVERIFY_FAILS(Malformed, readRegroupBody(faulty, &m_keys));
        }
    }

    void settingsNameTheClientAndOnlyWhatItsServiceHas()
    {
        const QString full = QString::fromStdString(writePocSettings({"urn:uuid:1", AnswerMode::Manual, 3}));
        QVERIFY(full.contains("<entity id=\"urn:uuid:1\"><am-settings><answer-mode>manual</answer-mode>"));
        QVERIFY(full.contains("<s:user-profile-index>3</s:user-profile-index>"));
        QVERIFY(!QString::fromStdString(writePocSettings({"urn:uuid:1"})).contains("am-settings"));
    }

private:
    static RegroupBody plain()
    {
        return {.regroup = groupNamed("flood"),
                .preconfiguredGroup = groupNamed("spare"),
                .groups = {groupNamed("north")},
                .users = {userNamed("ann"), userNamed("bo")}};
    }

    RegroupBody seeded()
    {
        RegroupBody body = plain();
        body.name = "Flood <7> & \"Süd\"\n";
        body.gmkId = mikey::GmkId(0x0badcafe);
        body.seed = m_random.secret<mikey::RgkSeed>();
        body.rgkId = mikey::RgkId(0x01234567);
        return body;
    }

    const ProtectionKeys m_keys = alicesCsk();
    SeededRandom m_random;
};

MUSTER_TEST(SipBodiesTest)

} // namespace muster::tests

#include "sip_bodies_test.moc"
