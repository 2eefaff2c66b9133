#include "tests/bench/imports.h"

#include "api/client/blocking.h"
#include "api/requests/group_requests.h"
#include "platform/files.h"
#include "tests/bench/large_site.h"

namespace muster::bench {
namespace {

constexpr int groupsOfEachUser = 3;

// Each user is in two stations, and in the one group of everybody.
std::string rosterText(int users, int stations)
{
    QString text = "Radio ID;Call sign;Talkgroups\r\n";
    for (int number = 0; number < users; ++number) {
        text += QString("%1;Unit %2;\"Station %3, Station %4, %5\"\r\n")
                    .arg(number, 7, 10, QChar(u'0'))
                    .arg(number)
                    .arg(number % stations)
                    .arg((7 * number + 1) % stations)
                    .arg(LargeSite::group);
    }
    return text.toStdString();
}

double timeOfImport(int users, int stations)
{
    LargeSite site(0);
    platform::replacePrivateFile(site.path("roster.csv"), asBytes(rosterText(users, stations)));
    const Seconds time = wallTimeOf([&site] { site.run({"import", site.path("roster.csv")}); });

    const QList<api::GroupSummary> groups = api::call(*site.connect(), api::GroupList{});
    int memberships = 0;
    for (const api::GroupSummary& group : groups) {
        memberships += group.memberCount;
    }
    if (groups.size() != stations + 1 || memberships != groupsOfEachUser * users) {
        fail(ErrorCode::Internal, "The import lacks groups or members.");
    }
    return time.count();
}

} // namespace

void measureImports(Figures& figures)
{
    constexpr int importRounds = 3;
    std::vector<double> small(importRounds);
    std::vector<double> large(importRounds);
    for (int round = 0; round < importRounds; ++round) {
        small[round] = timeOfImport(10'000, 500);
        large[round] = timeOfImport(100'000, 5'000);
    }
    Figures::note("Importing 100,000 users in 5,000 groups", medianOf(large), "s");
    figures.atMost("Importing 10,000 users in 500 groups, in s", medianOf(small), 2);
    figures.atMost("Importing ten times as many against that", medianOf(large) / medianOf(small), 12);
}

} // namespace muster::bench
