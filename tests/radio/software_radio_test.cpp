#include "documents/xcap/xcap_path.h"
#include "radio/backoff.h"
#include "radio/configuration.h"
#include "radio/fleet.h"
#include "radio/fleet_resources.h"
#include "tests/radio/key_makers.h"
#include "tests/support/runner.h"
#include "transport/http_server.h"

#include <QTemporaryDir>

namespace muster::tests {

using radio::LinkState;
using radio::SoftwareRadio;

/// What a terminal does without its site. The site's own tests cover the rest.
class SoftwareRadioTest : public QObject {
    Q_OBJECT

    KeyMakers m_site;
    SystemClock m_clock;
    transport::Network m_network;
    platform::Mailbox m_mailbox;
    /// Holds a port, under an authority that the radios do not trust.
    transport::HttpServer m_stranger{m_network, m_mailbox.sender(), [](const auto&, const auto&) {}};
    std::optional<QTemporaryDir> m_folder;

    QString enrol(const QString& userPart) { return m_site.enrol(m_folder->path(), m_stranger.port(), userPart); }

private slots:
    void initTestCase()
    {
        const auto authority = transport::makeAuthority("example.net", m_clock.now());
        m_stranger.listen("127.0.0.1", 0, transport::makeServerCredentials(authority, {"127.0.0.1"}, m_clock.now()));
    }

    void init() { m_folder.emplace(); }

    void keepsTryingAndSaysWhyUntilSwitchedOff()
    {
        SoftwareRadio softwareRadio(enrol("engine1"), m_network, m_clock, m_site.random());
        int failures = 0;
        softwareRadio.onStatus([&](const radio::RadioStatus& status) { failures += status.failure ? 1 : 0; });

        softwareRadio.switchOn();

        QTRY_VERIFY_WITH_TIMEOUT(failures >= 2, 60'000);
        QCOMPARE(softwareRadio.status().link, LinkState::Connecting);
        QCOMPARE(softwareRadio.status().failure->code(), ErrorCode::WrongSigner);
        softwareRadio.switchOff();
        QCOMPARE(softwareRadio.status().link, LinkState::Off);
    }

    void aRequestWithoutALinkFailsFromTheEventLoop()
    {
        SoftwareRadio softwareRadio(enrol("engine1"), m_network, m_clock, m_site.random());
        std::vector<ErrorCode> codes;
        const auto record = [&](const Outcome<client::RegroupAnswer>& answer) {
            codes.push_back(answer.error().code());
        };

        softwareRadio.requestRemoval(m_site.harbour, record);
        softwareRadio.requestRegroup({.name = "Nobody", .preconfiguredGroup = m_site.spare}, record);

        QVERIFY(codes.empty());
        QTRY_COMPARE(codes, (std::vector{ErrorCode::Unreachable, ErrorCode::InvalidValue}));
    }

    void oneRadioRunsOnlyOnceUnderAnyName()
    {
        const QString path = enrol("engine1");
        const QTemporaryDir elsewhere;
        QVERIFY(QFile::link(path, elsewhere.filePath("alias.radio")));
        const auto start = [&](const QString& file) {
            return std::make_unique<SoftwareRadio>(file, m_network, m_clock, m_site.random());
        };
        auto first = start(path);
        const auto neighbour = start(enrol("medic4"));

        QVERIFY_FAILS(Conflict, start(path));
        QVERIFY_FAILS(Conflict, start(elsewhere.filePath("alias.radio")));

        first.reset();
        QVERIFY(start(path));
    }

    void aFleetAddsAllOrNoneAndSwitchesByPathOrId()
    {
        const QString engine = enrol("engine1");
        const QString medic = enrol("medic4");
        radio::Fleet fleet(m_clock, m_site.random());
        fleet.add({medic}, radio::Fleet::Start::Off);

        QVERIFY_FAILS(Conflict, fleet.add({m_folder->path()}));
        QVERIFY_FAILS(File, fleet.add({engine, m_folder->filePath("absent.radio")}));
        QVERIFY_FAILS(NotFound, fleet.add({QTemporaryDir().path()}));
        QCOMPARE(fleet.status().size(), 1U);

        fleet.add({engine, engine});
        fleet.switchOn(UserId::parse("sip:medic4@example.org"));
        fleet.switchOff(engine);

        QCOMPARE(fleet.status().at(0).link, LinkState::Connecting);
        QCOMPARE(fleet.status().at(1).link, LinkState::Off);
        QCOMPARE(fleet.onlineCount(), 0);
        QVERIFY_FAILS(NotFound, fleet.switchOn(UserId::parse("sip:patrol9@example.org")));
    }

    void theStartUpQueueAdmitsInOrderAsPlacesComeFree()
    {
        radio::StartUpQueue startUpQueue(2);
        std::vector<int> admitted;
        std::vector<radio::StartUpQueue::Ticket> tickets(5);
        for (int number = 0; number < 5; ++number) {
            tickets[number] = startUpQueue.enter([&admitted, number] { admitted.push_back(number); });
        }
        QTRY_COMPARE(admitted, (std::vector{0, 1}));

        tickets[2].reset();
        tickets[0].reset();

        QTRY_COMPARE(admitted, (std::vector{0, 1, 3}));
    }

    void pausesStartShortAndStayUnderFiveSeconds()
    {
        radio::Backoff backoff;
        QVERIFY(backoff.next(m_site.random()) <= std::chrono::milliseconds(300));
        std::set<std::chrono::milliseconds> pauses;
        for (int attempt = 0; attempt < 100; ++attempt) {
            pauses.insert(backoff.next(m_site.random()));
        }
        QVERIFY(*pauses.rbegin() < std::chrono::seconds(5));
        QVERIFY(pauses.size() > 50);
    }

    void onlyAProfileWithANewTagIsFetchedAgain()
    {
        const UserId engine1 = UserId::parse(KeyMakers::engine1);
        radio::Configuration profiles(
            {.user = engine1,
             .serviceIds = {{Service::Mcptt, engine1}, {Service::Mcvideo, engine1}, {Service::Mcdata, engine1}},
             .clientId = "urn:uuid:1"});
        while (const std::optional<documents::XcapPath> path = profiles.takeNextDue()) {
            documents::UserProfile profile{.service = path->service, .user = engine1};
            if (path->service != Service::Mcptt) {
                profile.groups = {{m_site.fire, "Fire"}};
            }
            if (path->service == Service::Mcvideo) {
                profile.implicitAffiliations = {m_site.fire};
            }
            if (!path->isConfiguration()) {
                profiles.take(*path, {"p1", documents::writeUserProfile(profile)});
            }
        }
        const auto pathOf = [](Service service) {
            return documents::writeXcapPath(
                documents::XcapPath::userProfile(service, UserId::parse(KeyMakers::engine1)));
        };

        profiles.noteChanges(
            {.documents = {{pathOf(Service::Mcptt), "", "p1"}, {pathOf(Service::Mcdata), "p1", "p2"}}});

        QCOMPARE(profiles.takeNextDue()->service, Service::Mcdata);
        QVERIFY(!profiles.takeNextDue());
        QCOMPARE(profiles.groups(),
                 (std::vector<radio::JoinedGroup>{{m_site.fire, "Fire", {Service::Mcvideo, Service::Mcdata}}}));
    }
};

MUSTER_TEST(SoftwareRadioTest)

} // namespace muster::tests

#include "software_radio_test.moc"
