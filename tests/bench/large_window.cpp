#include "tests/bench/large_window.h"

#include "api/client/blocking.h"
#include "api/requests/group_requests.h"
#include "api/requests/site_requests.h"
#include "platform/files.h"
#include "tests/bench/large_site.h"
#include "tests/bench/load_generator.h"
#include "tests/ui/desk.h"

#include <QAbstractItemView>
#include <QElapsedTimer>
#include <QTimer>

namespace muster::bench {
namespace {

constexpr int connectedMembers = 10'000;
constexpr LargeSite::Others restOfSite{.users = 40'000, .groups = 5'000};

// The site's thread is asked, so it is asked seldom.
void runWindowUntil(const std::function<bool()>& condition)
{
    constexpr int betweenLooksMs = 250;
    const QDeadlineTimer deadline(std::chrono::minutes(10));
    while (!condition()) {
        if (deadline.hasExpired()) {
            fail(ErrorCode::TimedOut, "The clients did not answer.");
        }
        QEventLoop loop;
        QTimer::singleShot(betweenLooksMs, &loop, &QEventLoop::quit);
        loop.exec();
    }
}

Seconds timeToBoard(tests::Desk& desk, const LargeSite& site)
{
    return wallTimeOf([&] {
        desk.window().unlockSite(site.path("site"), ui::Passphrase(asBytes(LargeSite::passphrase)));
        tests::waitUntil("the board", [&desk] {
            const auto* list = qobject_cast<const QAbstractItemView*>(desk.find("groups"));
            return list != nullptr && list->model()->rowCount() > restOfSite.groups;
        });
        desk.window().repaint();
    });
}

// From a letter that nearly everything has to one member, and a key ID.
Seconds slowestSearch(api::Client& console, const QString& keyId)
{
    Seconds slowest{0};
    for (const QString& text : QStringList{"t", "unit", "station 49", "Unit 31415", keyId}) {
        std::vector<double> times(5);
        std::ranges::generate(times,
                              [&] { return wallTimeOf([&] { api::call(console, api::SiteSearch{text}); }).count(); });
        slowest = std::max(slowest, Seconds(medianOf(times)));
    }
    return slowest;
}

// The longest that a timer which is always due has to wait.
Seconds longestStallDuring(const std::function<void()>& work)
{
    std::chrono::nanoseconds longest{0};
    QElapsedTimer sinceTick;
    QTimer tick;
    tick.setTimerType(Qt::PreciseTimer);
    tick.callOnTimeout([&] {
        longest = std::max(longest, std::chrono::nanoseconds(sinceTick.nsecsElapsed()));
        sinceTick.start();
    });
    sinceTick.start();
    tick.start(1);
    work();
    return longest;
}

QString saveEnrolments(const LargeSite& site)
{
    Bytes all;
    for (const documents::Enrolment& enrolment : site.enrolments()) {
        append(all, documents::writeEnrolment(enrolment).reveal());
        all.push_back(0);
    }
    platform::replacePrivateFile(site.path("enrolments"), all);
    return site.path("enrolments");
}

} // namespace

void measureWindow(Figures& figures)
{
    LargeSite site(connectedMembers, restOfSite);
    tests::Desk desk;
    figures.atMost("From the passphrase to the board, in s", timeToBoard(desk, site).count(), 1);

    const std::unique_ptr<api::Client> console = site.connect();
    const api::GroupStatus group = api::call(*console, api::GroupStatusRequest{LargeSite::group});
    figures.atMost("The slowest search, in ms", slowestSearch(*console, group.key->id).count() * 1e3, 50);

    const auto allHaveAnswered = [&] {
        return api::call(*console, api::SiteStatus{}).radiosOnline == connectedMembers &&
               api::call(*console, api::DeliveryProgress{{LargeSite::group}}).awaited == 0;
    };
    const tests::ChildProcess clients("../tests/bin/muster_bench", {"clients", saveEnrolments(site), group.id.text()});
    runWindowUntil(allHaveAnswered);
    desk.clickRow("groups", LargeSite::group);
    tests::waitUntil("the members", [&desk] { return desk.rows("members").size() == connectedMembers; });
    const Seconds stall = longestStallDuring([&] {
        api::call(*console, api::GroupRotate{LargeSite::group});
        runWindowUntil(allHaveAnswered);
    });
    figures.atMost("The window's longest stall while 10,000 answers come in, in ms", stall.count() * 1e3, 50);
}

void runClients(const QString& enrolmentsFile, const QString& group)
{
    const Bytes all = platform::readFile(enrolmentsFile, 1 << 30);
    std::vector<documents::Enrolment> enrolments;
    for (auto start = all.begin(); start != all.end();) {
        const auto end = std::find(start, all.end(), 0);
        enrolments.push_back(documents::readEnrolment({start, end}));
        start = end + 1;
    }
    const LoadGenerator clients(enrolments, GroupId::stored(group));
    QCoreApplication::exec();
}

} // namespace muster::bench
