#include "tests/bench/large_site.h"

#include "api/client/blocking.h"
#include "api/requests/group_requests.h"
#include "api/requests/roster_requests.h"
#include "api/requests/user_requests.h"
#include "platform/files.h"
#include "site/site_folder.h"
#include "tests/support/test_clock.h"

#include <QRegularExpression>

#include <sched.h>
#include <sys/resource.h>

namespace muster::bench {
namespace {

Seconds cpuTimeOfEndedChildren()
{
    rusage usage{};
    getrusage(RUSAGE_CHILDREN, &usage);
    return std::chrono::seconds(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           std::chrono::microseconds(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

cpu_set_t firstOf(cpu_set_t processors, int count)
{
    for (int last = CPU_SETSIZE - 1; CPU_COUNT(&processors) > count; --last) {
        CPU_CLR(last, &processors);
    }
    return processors;
}

} // namespace

LargeSite::LargeSite(int members, Others others)
{
    tests::TestClock then(m_clock.now() - others.age);
    const crypto::SecretBytes secret(asBytes(passphrase));
    site::createSite(path("site"), {.domain = "example.org", .sipPort = 0, .httpsPort = 0}, secret, {then, m_random});
    api::RosterImport roster;
    api::UserEnrol ofMembers;
    for (int number = 0; number < members + others.users; ++number) {
        api::RosterEntry user{QString("unit%1").arg(number), QString("Unit %1").arg(number)};
        if (number < members) {
            user.groups.append(group);
            ofMembers.users.append(user.id);
        }
        if (others.groups > 0) {
            user.groups << QString("Station %1").arg(number % others.groups)
                        << QString("Station %1").arg((7 * number + 1) % others.groups);
        }
        for (int more = others.isRealFleet && number < members ? 18 + number % 31 : 0; more > 0; --more) {
            user.groups << QString("Station %1").arg((13 * number + 101 * more) % others.groups);
        }
        user.groups.removeDuplicates();
        roster.users.append(user);
    }
    const std::unique_ptr<api::Client> client = site::reachSite(path("site"), secret, "bench", {then, m_random});
    api::call(*client, api::GroupCreate{.name = group, .preconfigured = true});
    api::call(*client, roster);
    if (members == 0) {
        return;
    }
    for (const api::FileReport report = api::call(*client, ofMembers); const api::PrivateFile& file : report.files) {
        m_enrolments.push_back(documents::readEnrolment(file.reveal()));
    }
    if (!others.isRealFleet) {
        api::call(*client, api::UserEnrol{.all = true});
    }
}

void LargeSite::serve(int processors)
{
    // A child inherits the processors of the thread that starts it, and sizes its pool by them.
    cpu_set_t all;
    sched_getaffinity(0, sizeof all, &all);
    const cpu_set_t allowed = processors > 0 ? firstOf(all, processors) : all;
    sched_setaffinity(0, sizeof allowed, &allowed);
    m_daemon = std::make_unique<tests::ChildProcess>("musterd", QStringList{"--site", path("site")}, passphrase);
    sched_setaffinity(0, sizeof all, &all);
    if (const QString message = m_daemon->awaitMessage(); !message.startsWith("Serving")) {
        fail(ErrorCode::Refused, "musterd did not start: " + message);
    }
}

double LargeSite::peakMemory() const
{
    const Bytes status = platform::readFile(QString("/proc/%1/status").arg(m_daemon->id()), 1 << 16);
    const QString text = QString::fromStdString(std::string(asText(status)));
    return QRegularExpression(R"(VmHWM:\s*(\d+) kB)").match(text).captured(1).toDouble() * 1024;
}

std::unique_ptr<api::Client> LargeSite::connect()
{
    return site::reachSite(path("site"), crypto::SecretBytes(asBytes(passphrase)), "bench", {m_clock, m_random});
}

std::unique_ptr<tests::ChildProcess> LargeSite::start(const QStringList& arguments) const
{
    return std::make_unique<tests::ChildProcess>("musterctl", QStringList{"--site", path("site")} + arguments,
                                                 passphrase);
}

Seconds LargeSite::run(const QStringList& arguments) const
{
    const Seconds before = cpuTimeOfEndedChildren();
    awaitSuccess(*start(arguments));
    return cpuTimeOfEndedChildren() - before;
}

void awaitSuccess(tests::ChildProcess& process)
{
    if (const tests::Finished finished = process.finish(); finished.status != 0) {
        fail(ErrorCode::Refused, "musterctl failed: " + finished.err);
    }
}

} // namespace muster::bench
