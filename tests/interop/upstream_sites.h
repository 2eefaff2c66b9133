#pragma once

#include "api/requests/upstream_requests.h"
#include "base/attempt.h"
#include "platform/files.h"
#include "tests/site/test_site.h"

namespace muster::tests {

/// Two sites with the same users and groups. The radios are those of the agency, where the console has an account.
struct UpstreamSites {
    UpstreamSites()
    {
        for (const char* user : {"engine1", "medic4", "patrol9"}) {
            console.ask(api::UserCreate{.id = user, .groups = {TestSite::everyone}});
        }
        for (TestSite* site : {&console, &agency}) {
            site->order(api::GroupCreate{.name = "Fire", .users = {"engine1"}});
            site->order(api::GroupCreate{.name = "Medics", .users = {"medic4"}});
        }
        agency.order(
            api::UserCreate{.id = "console", .mayRegroup = true, .groups = {TestSite::everyone, "Fire", "Medics"}});
        enrolment = agency.ask(api::UserEnrol{.users = {"console"}}).files;
    }

    api::RegroupReport startHarbour()
    {
        return console.ask(api::RegroupCreate{.name = "Harbour", .groups = {"Fire", "Medics"}});
    }

    TestSite console{{}, 2};
    TestSite agency{{"engine1", "medic4", "patrol9"}};
    std::vector<api::PrivateFile> enrolment;
};

/// The code and the sentences that the request fails with.
template <typename Request>
QString refusalOfRequest(TestSite& site, const Request& request)
{
    const auto outcome = attempt([&] { return site.ask(request); });
    return outcome.ok()
               ? "no error"
               : QString::fromStdString(std::string(nameOf(outcome.error().code())) + ": " + outcome.error().what());
}

inline QString partOrElseWhole(const QString& text, const QString& part)
{
    return text.contains(part) ? part : text;
}

} // namespace muster::tests

#define QVERIFY_SAYS(text, part) QCOMPARE(muster::tests::partOrElseWhole(text, part), part)
