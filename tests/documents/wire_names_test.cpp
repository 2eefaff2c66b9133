#include "documents/common/service_names.h"
#include "documents/common/warning.h"
#include "documents/kms/kms_request.h"
#include "documents/xcap/xcap_path.h"
#include "model/text.h"
#include "tests/support/runner.h"

namespace muster::documents {

class WireNamesTest : public QObject {
    Q_OBJECT

private slots:
    void aServiceIsKnownByEachOfItsNames()
    {
        for (const Service service : allServices) {
            const std::string name = nameOf(service).toStdString();
            QCOMPARE(serviceOfIcsi("urn:urn-7:3gpp-service.ims.icsi." + name), service);
            QCOMPARE(serviceOfInfoType("application/vnd.3gpp." + name + "-info+xml"), service);
            QCOMPARE(serviceOfRegroupType("application/vnd.3gpp." + name + "-regroup+xml"), service);
        }
        QCOMPARE(serviceOfIcsi("urn:urn-7:3gpp-service.ims.icsi.mcdata.sds"), Service::Mcdata);
        QVERIFY(!serviceOfIcsi("urn:urn-7:3gpp-service.ims.icsi.mcdata.other"));
        QCOMPARE(icsiFeatureTag(Service::Mcptt), R"(+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt")");
        QCOMPARE(scopeOf(Service::Mcvideo, Function::Cms), "3gpp:mc:video_config_management_service");
    }

    void aWarningGoesByItsServiceAndItsDigits()
    {
        QCOMPARE(textOf(Warning::GroupRegrouped), "148 group is regrouped");
        QCOMPARE(statusOf(Warning::UserUnknown), 404);
        QCOMPARE(readWarning(R"(399 101.example.org "169 in other words")"), Warning::RegroupInEmergency);
        QCOMPARE(readWarning("166 x"), Warning::ConstituentInEmergency);
        for (const Service service : allServices) {
            QCOMPARE(readWarning(textOf(Warning::TooManyAuthorisations, service), service),
                     Warning::TooManyAuthorisations);
        }
        QVERIFY(textOf(Warning::TooManyAuthorisations, Service::Mcdata).starts_with("228 "));
        for (const char* header : {"", "\"", "399 host \"no digits\"", "1480 x", "999 x"}) {
            QVERIFY(!readWarning(header));
        }
        QCOMPARE(warningFor(ErrorCode::Expired), Warning::AuthorisationFailed);
        QVERIFY(!warningFor(ErrorCode::Malformed));
    }

    void aKmsPathIsWrittenEncodedAndReadEitherWay()
    {
        const std::string root(kmsRootPath);
        KmsPath path{KmsPath::Kind::KeyProv, "sip:ann@example.org", parseIsoTime("2026-01-15T10:00:00Z")};

        QCOMPARE(writeKmsPath(path), root + "/keyprov/sip%3Aann%40example.org/ED13392000000000");
        QCOMPARE(readKmsPath("https://kms.example.org" + writeKmsPath(path)), path);
        QCOMPARE(readKmsPath(root + "/keyprov/sip:ann@example.org/ed13392000000000"), path);
        QCOMPARE(readKmsPath(root + "/keyprov/"), KmsPath{.kind = KmsPath::Kind::KeyProv});
        QCOMPARE(readKmsPath(root + "/keyprov//ed13392000000000").time, path.time);
        QCOMPARE(readKmsPath(writeKmsPath({})), KmsPath());

        path.userUri = "sip:a/b+c@example.org";
        path.time = parseIsoTime("2040-01-01T00:00:00Z");
        QCOMPARE(readKmsPath(writeKmsPath(path)), path);
    }

    void otherKmsPathsAreRefused()
    {
        const std::string root(kmsRootPath);
        for (const char* rest : {"", "/", "0/init", "/init/more", "/certcache", "/keyprov/a/b/c"}) {
            QVERIFY_FAILS(NotFound, readKmsPath(root + rest));
        }
        for (const char* time : {"ed133920", "ed1339200000000g", "ed133920000000000"}) {
            QVERIFY_FAILS(Malformed, readKmsPath(root + "/keyprov/sip:ann@example.org/" + time));
        }
    }

    void anXcapPathIsReadWithAnyRootAndEncoding()
    {
        const GroupId north = GroupId::parse("north@example.org");
        XcapPath folder = XcapPath::userProfile(Service::Mcdata, UserId::parse("zoë+1@example.org"));
        const XcapPath profile = folder;
        folder.isFolder = true;

        for (const XcapPath& path : {XcapPath::groupDocument(north), XcapPath::groupKeys(north), profile, folder}) {
            QCOMPARE(readXcapPath(writeXcapPath(path)), path);
            QCOMPARE(readXcapPath("https://gms.example.org/any/root/" + writeXcapPath(path)), path);
        }
        QCOMPARE(writeXcapPath(profile),
                 "org.3gpp.mcdata.user-profile/users/sip:zo%C3%AB%2B1@example.org/mcdata-user-profile-1.xml");
        QCOMPARE(readXcapPath("org.3gpp.MCPTT-GKTP/global/byGroupID/sip%3Anorth%40example.org/~~/group/list-service/"
                              "k:GKTPs"),
                 XcapPath::groupKeys(north));
    }

    void aConfigurationPathIsReadInEverySpelling()
    {
        const QString device = "urn:gsma:imei:90420156-025763-0";
        const XcapPath initial = XcapPath::initialConfiguration(device);
        const XcapPath ue = XcapPath::ueConfiguration(UserId::parse("ann@example.org"), device);
        const XcapPath service = XcapPath::serviceConfiguration();
        const auto folderOf = [](XcapPath path) {
            path.isFolder = true;
            return path;
        };
        for (const XcapPath& path :
             {initial, ue, service, XcapPath::initialConfiguration("my phone/2"), folderOf(initial),
              folderOf(XcapPath::ueConfiguration(ue.user, {})), folderOf(service)}) {
            QCOMPARE(readXcapPath("https://cms.example.org/root/" + writeXcapPath(path)), path);
        }
        QCOMPARE(writeXcapPath(XcapPath::initialConfiguration("urn:uuid:1")),
                 "org.3gpp.mcptt.ue-init-config/users/sip:urn:uuid:1/urn:uuid:1");
        QCOMPARE(readXcapPath(
                     "org.3gpp.mcptt.ue-config/users/sip%3Aann%40example.org/urn%3Agsma%3Aimei%3A90420156-025763-0"),
                 ue);
        QCOMPARE(readXcapPath("org.3gpp.mcptt.service-config/global/County%20Fire/service-config.xml"), service);
        QVERIFY_FAILS(NotFound, readXcapPath("org.3gpp.mcptt.service-config/global/other.xml"));
        QVERIFY_FAILS(NotFound, readXcapPath("org.3gpp.mcptt.ue-init-config/users/"));
        QVERIFY_FAILS(Malformed, readXcapPath("org.3gpp.mcptt.ue-init-config/users/sip:a/" + std::string(257, 'a')));
    }

    void otherXcapPathsAreRefused()
    {
        for (const char* text : {"", "org.openmobilealliance.groups/global/byGroupID",
                                 "org.openmobilealliance.groups/global/byGroupID/sip:a@b/~~/group",
                                 "org.3gpp.MCPTT-GKTP/global/byGroupID/sip:a@b/~~/group/list-service/other",
                                 "org.3gpp.mcptt.user-profile/users/sip:a@b/mcvideo-user-profile-1.xml",
                                 "org.3gpp.mcptt.user-profile/users/sip:a@b/mcptt-user-profile-0.xml"}) {
            QVERIFY_FAILS(NotFound, readXcapPath(text));
        }
        QVERIFY_FAILS(Malformed, readXcapPath("org.openmobilealliance.groups/global/byGroupID/north"));
        QVERIFY_FAILS(Malformed, readXcapPath("org.3gpp.mcptt.user-profile/users/sip:a%2Fb@c/"));
    }
};

MUSTER_TEST(WireNamesTest)

} // namespace muster::documents

#include "wire_names_test.moc"
