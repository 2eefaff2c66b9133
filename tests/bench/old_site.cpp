#include "tests/bench/old_site.h"

#include "api/client/blocking.h"
#include "api/requests/custody_requests.h"
#include "tests/bench/large_site.h"
#include "tests/bench/past_years.h"

#include <QFileInfo>

namespace muster::bench {
namespace {

using namespace std::chrono_literals;

constexpr int radios = 10'000;
constexpr int fiveYears = 61;

struct FullSite : LargeSite {
    explicit FullSite(int months)
        : LargeSite(radios,
                    {.users = 40'000, .groups = 4'999, .isRealFleet = true, .age = std::chrono::days(months * 30 + 1)})
    {
        writePastMonths(path("site"), passphrase, months);
    }

    double megabytes() const { return static_cast<double>(QFileInfo(path("site/site.db")).size()) / 1e6; }

    double startUp()
    {
        stop();
        return wallTimeOf([this] { serve(); }).count();
    }
};

// Each moment is asked about once, in the middle of a day, when every radio is on the air.
double slowestHistory(api::Client& console, const QString& group, Instant end)
{
    Seconds slowest{};
    for (const int daysAgo : {1, 2, 5, 40, 200, 500, 900, 1300, 1790}) {
        const api::GroupHistory request{group, end - std::chrono::days(daysAgo) + 12h};
        api::PastGroup past;
        slowest = std::max(slowest, wallTimeOf([&] { past = api::call(console, request); }));
        if (std::ranges::count_if(past.members, &api::PastMember::onAir) < (group == LargeSite::group ? radios : 1)) {
            fail(ErrorCode::Internal, "The history lacks members who were on the air.");
        }
    }
    return slowest.count();
}

} // namespace

void measureOldSite(Figures& figures)
{
    FullSite fresh(0);
    const Instant end = SystemClock().now();
    FullSite old(fiveYears);
    Figures::note("The database of a new site", fresh.megabytes(), "MB");
    Figures::note("The same after five years", old.megabytes(), "MB");
    std::vector<double> ratios(7);
    std::ranges::generate(ratios, [&] { return old.startUp() / fresh.startUp(); });
    Figures::note("Start-up after five years", old.startUp(), "s");
    Figures::note("Memory after five years", old.peakMemory() / 1e6, "MB");
    figures.atMost("Start-up, five years against none", medianOf(ratios), 1.2);
    figures.atMost("Memory, five years against none", old.peakMemory() / fresh.peakMemory(), 1.2);

    const std::unique_ptr<api::Client> console = old.connect();
    const QString key = api::call(*console, api::KeyList{LargeSite::group}).value(1000).id;
    const auto timeOf = [&](const auto& request) {
        return wallTimeOf([&] { api::call(*console, request); }).count() * 1e3;
    };
    figures.atMost("The slowest history of a station, in ms", slowestHistory(*console, "Station 7", end) * 1e3, 200);
    figures.atMost("The slowest history of 10,000 members, in ms",
                   slowestHistory(*console, LargeSite::group, end) * 1e3, 200);
    figures.atMost("The history of an old incident, in ms", timeOf(api::GroupHistory{"Incident 900-7"}), 200);
    Figures::note("The 10,000 holders of an old key", timeOf(api::KeyHolders{key}), "ms");
    Figures::note("A part of the keys that a member held", timeOf(api::KeyHeld{"unit7"}), "ms");
    Figures::note("Verifying five years", wallTimeOf([&] { old.run({"audit", "verify"}); }).count(), "s");
}

} // namespace muster::bench
