#include "tests/bench/consoles.h"

#include "api/client/blocking.h"
#include "api/https/sign_in_client.h"
#include "api/requests/group_requests.h"
#include "api/requests/operator_requests.h"
#include "api/requests/site_requests.h"
#include "model/text.h"
#include "tests/bench/large_site.h"
#include "tests/support/test_postgres.h"
#include "ui/session/session.h"
#include "ui/theme/theme.h"

#include <QElapsedTimer>
#include <QEventLoop>

namespace muster::bench {
namespace {

constexpr int consoleCount = 20;
constexpr int changeCount = 200;
constexpr const char* benchPassword = "only for measuring";

// Each change follows at once on the last console's showing of the one before, which is when a console rests.
double slowestInAHundred(const QList<api::SiteStatusView>& nodes)
{
    const SystemClock clock;
    const ui::Theme theme;
    ui::Worker worker;
    std::vector<std::unique_ptr<api::SignInClient>> signIns;
    std::vector<std::unique_ptr<ui::Session>> consoles;
    for (int console = 0; console < consoleCount; ++console) {
        const api::SiteStatusView& node = nodes[console % nodes.size()];
        signIns.push_back(std::make_unique<api::SignInClient>(api::SignInDetails{node.url, node.caFile, "bench"},
                                                              asBytes(benchPassword)));
        consoles.push_back(std::make_unique<ui::Session>(signIns.back()->connect(), clock, theme, worker));
    }
    const api::GroupStatus group = api::call(consoles.front()->client(), api::GroupStatusRequest{"Timed"});

    std::vector<double> delays;
    for (int change = 0; change <= changeCount; ++change) {
        QEventLoop loop;
        QElapsedTimer sinceAsking;
        QSet<const ui::Session*> showing;
        for (const auto& console : consoles) {
            QObject::connect(console.get(), &ui::Session::boardChanged, &loop, [&, session = console.get()] {
                const api::GroupSummary* shown = session->group(group.id);
                if (shown != nullptr && shown->key->ordinal > group.key->ordinal + change &&
                    !showing.contains(session)) {
                    showing.insert(session);
                    delays.push_back(static_cast<double>(sinceAsking.nsecsElapsed()) / 1e6);
                    if (showing.size() == consoleCount) {
                        loop.quit();
                    }
                }
            });
        }
        QTimer::singleShot(std::chrono::minutes(1), &loop, [&loop] { loop.exit(1); });
        sinceAsking.start();
        consoles[change % consoleCount]->client().request(api::GroupRotate{"Timed"}, &loop,
                                                          [](const auto& /*reply*/) {});
        if (loop.exec() != 0) {
            fail(ErrorCode::TimedOut, "A console did not see a change.");
        }
    }
    // The first includes each console's loading of the whole board.
    delays.erase(delays.begin(), delays.begin() + consoleCount);
    std::ranges::sort(delays);
    return delays[delays.size() * 99 / 100];
}

api::SiteStatusView statusOfNode(const QString& folder)
{
    api::SiteStatusView status;
    api::fromJson(
        tests::runToEnd("musterctl", {"--site", folder, "--json", "site", "status"}, LargeSite::passphrase).json(),
        status);
    return status;
}

} // namespace

void measureConsoles(Figures& figures)
{
    for (const bool onPostgres : {false, true}) {
        tests::TestPostgres postgres;
        LargeSite site(1000, {.users = 1000, .groups = 100});
        api::call(*site.connect(), api::GroupCreate{.name = "Timed", .users = {site.enrolments().front().user.text()}});
        api::call(*site.connect(),
                  api::OperatorAdd{"bench", Role::KeyOfficer, {{api::newPasswordFile, asBytes(benchPassword)}}});
        QList<api::SiteStatusView> nodes{statusOfNode(site.path("site"))};
        std::optional<tests::ChildProcess> second;
        if (onPostgres) {
            const QString url = postgres.makeDatabase();
            site.run({"site", "move", "--database", url});
            tests::runToEnd("musterctl",
                            QStringList{"--site", site.path("second"), "site", "join", "--database", url} +
                                tests::claimedPortFlags(),
                            LargeSite::passphrase);
            nodes.append(statusOfNode(site.path("second")));
            second.emplace("musterd", QStringList{"--site", site.path("second")}, LargeSite::passphrase).awaitMessage();
        }
        site.serve();
        figures.atMost(
            QString("20 consoles see a change on %1, 99th percentile in ms").arg(onPostgres ? "two nodes" : "one node"),
            slowestInAHundred(nodes), 100);
    }
}

} // namespace muster::bench
