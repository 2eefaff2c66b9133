// The figures of docs/performance.md, which describes the method.

#include "api/client/blocking.h"
#include "api/requests/group_requests.h"
#include "api/requests/regroup_requests.h"
#include "api/requests/site_requests.h"
#include "platform/files.h"
#include "tests/bench/consoles.h"
#include "tests/bench/imports.h"
#include "tests/bench/large_site.h"
#include "tests/bench/large_window.h"
#include "tests/bench/load_generator.h"
#include "tests/bench/old_site.h"
#include "tests/bench/single_messages.h"

#include <QApplication>
#include <QThread>

#include <iostream>

namespace muster::bench {
namespace {

constexpr int manyMembers = 10'000;
constexpr int fewerMembers = 1'000;
constexpr int rounds = 7;

double medianOfRounds(const std::function<double()>& measure)
{
    std::vector<double> values(rounds);
    std::ranges::generate(values, measure);
    return medianOf(values);
}

void requireLineForEachMember(const LargeSite& site, ByteView exported)
{
    if (std::ranges::count(exported, '\n') != std::ssize(site.enrolments())) {
        fail(ErrorCode::Internal, "The export lacks members.");
    }
}

// The whole command, with no site running: unlocking, loading, recording, sealing and writing.
double exportCpuPerMember(const LargeSite& site, crypto::Arithmetic arithmetic)
{
    const QByteArray setting = qgetenv("MUSTER_ARITHMETIC");
    qputenv("MUSTER_ARITHMETIC", QByteArray::fromStdString(std::string(nameOf(arithmetic))));
    site.run({"group", "rotate", LargeSite::group});
    const Seconds time = site.run({"group", "export-keys", LargeSite::group, "--out", site.path("keys")});
    qputenv("MUSTER_ARITHMETIC", setting);
    requireLineForEachMember(site, platform::readFile(site.path("keys"), 1 << 30));
    return time.count() / static_cast<double>(site.enrolments().size());
}

double timeOfExport(const LargeSite& site, api::Client& console)
{
    api::call(console, api::GroupRotate{LargeSite::group});
    api::FileReport report;
    const Seconds time = wallTimeOf([&] { report = api::call(console, api::GroupExportKeys{LargeSite::group}); });
    requireLineForEachMember(site, report.files.at(0).reveal());
    return time.count();
}

// Two like sites take turns, so that a change in the machine's pace meets both alike.
double gainFromSecondProcessor(LargeSite& onOne, LargeSite& onTwo)
{
    onOne.serve(1);
    onTwo.serve(2);
    const std::unique_ptr<api::Client> toOne = onOne.connect();
    const std::unique_ptr<api::Client> toTwo = onTwo.connect();
    return medianOfRounds([&] { return timeOfExport(onOne, *toOne) / timeOfExport(onTwo, *toTwo); });
}

void measureExports(Figures& figures, Seconds wolfsslSealing)
{
    LargeSite site(manyMembers);
    for (const crypto::Arithmetic arithmetic : crypto::availableArithmetic()) {
        const QString name = QString::fromStdString(std::string(nameOf(arithmetic)));
        const double time = exportCpuPerMember(site, arithmetic);
        Figures::note("export-keys with " + name + ": processor time for each member", time * 1e6, "µs");
        if (arithmetic != crypto::Arithmetic::Adx) {
            figures.atLeast("export-keys with " + name + " against wolfSSL", wolfsslSealing.count() / time,
                            arithmetic == crypto::Arithmetic::Ifma ? 40 : 6);
        }
    }
    if (QThread::idealThreadCount() > 1) {
        LargeSite first(manyMembers);
        LargeSite second(manyMembers);
        figures.atLeast("Two threads against one", gainFromSecondProcessor(first, second), 1.8);
    }
}

class ConnectedSite {
public:
    explicit ConnectedSite(int members) : m_members(members), m_site(members)
    {
        m_site.serve();
        m_console = m_site.connect();
        const Seconds time = wallTimeOf([this] { m_radios.emplace(m_site.enrolments(), status().id); });
        Figures::note(QString("%1 clients come on line").arg(members), time.count(), "s");
    }

    double peakMemory() const { return m_site.peakMemory(); }

    /// From the start of `musterctl`, which must first unlock the site, to the last NOTIFY.
    double rotationByCommand()
    {
        std::unique_ptr<tests::ChildProcess> command;
        const double time = rotation([&] { command = m_site.start({"group", "rotate", LargeSite::group}); });
        awaitSuccess(*command);
        return time;
    }

    double rotationFromConsole()
    {
        return rotation([this] { api::call(*m_console, api::GroupRotate{LargeSite::group}); });
    }

    /// As a share of the rotation's time. The regroup rests on the very group that is being rotated, so each of its
    /// members must first get, and answer for, the new GMK.
    double regroupDuringRotation()
    {
        constexpr int invited = 20;
        api::RegroupCreate regroup{.name = "Incident"};
        for (int i = 0; i < invited; ++i) {
            regroup.users.append(m_site.enrolments()[i * m_members / invited].user.text());
        }
        const int notifications = m_radios->notifications();
        const int notices = m_radios->notices();
        Seconds time;
        const double whole = rotation([&] {
            api::call(*m_console, api::GroupRotate{LargeSite::group});
            m_radios->runUntil([&] { return m_radios->notifications() >= notifications + m_members / 10; });
            time = wallTimeOf([&] {
                m_console->request(regroup, m_console.get(), [](const auto&) {});
                m_radios->runUntil([&] { return m_radios->notices() == notices + invited; });
            });
        });
        api::call(*m_console, api::RegroupEnd{regroup.name});
        m_radios->runUntil([&] { return m_radios->notices() == notices + 2 * invited; });
        return time.count() / whole;
    }

private:
    api::GroupSummary status() { return api::call(*m_console, api::GroupList{}).first(); }

    double rotation(const std::function<void()>& order)
    {
        const int last = m_radios->notifications() + m_members;
        const Seconds time = wallTimeOf([&] {
            order();
            m_radios->runUntil([&] { return m_radios->notifications() == last; });
        });
        m_radios->runUntil([this] { return status().tally[HoldingState::Acknowledged] == m_members; });
        for (int sample = 0; sample < m_members; sample += m_members / 10) {
            if (m_radios->openLastKeyOf(sample) != status().key->id) {
                fail(ErrorCode::Internal, "A NOTIFY did not carry the new key.");
            }
        }
        return time.count();
    }

    int m_members;
    LargeSite m_site;
    std::unique_ptr<api::Client> m_console;
    std::optional<LoadGenerator> m_radios;
};

void measureRotations(Figures& figures, Seconds wolfsslSealing)
{
    ConnectedSite small(fewerMembers);
    ConnectedSite large(manyMembers);
    constexpr double growth = static_cast<double>(manyMembers) / fewerMembers;
    const double timeGrowth = medianOfRounds([&] { return large.rotationFromConsole() / small.rotationFromConsole(); });
    const double memoryGrowth = large.peakMemory() / small.peakMemory();
    const double byCommand = medianOfRounds([&] { return large.rotationByCommand(); });
    const double regroupShare = medianOfRounds([&] { return large.regroupDuringRotation(); });
    Figures::note("Rotating 10,000 with musterctl", byCommand, "s");
    Figures::note("The site's peak memory with 1,000", small.peakMemory() / 1e6, "MB");
    Figures::note("The site's peak memory with 10,000", large.peakMemory() / 1e6, "MB");

    figures.atLeast("wolfSSL's sealing for 10,000 against a whole rotation",
                    wolfsslSealing.count() * manyMembers / byCommand, 25);
    figures.atLeast("A rotation against a regroup of 20 during it", 1 / regroupShare, 10);
    figures.atMost("Time for each member, 10,000 against 1,000", timeGrowth / growth, 1.2);
    figures.atMost("Memory for each member, 10,000 against 1,000", memoryGrowth / growth, 1.2);
    figures.atMost("The site's peak memory with 10,000 connected, in GB", large.peakMemory() / 1e9, 1);
}

bool measure(const QStringList& parts)
{
    Figures figures;
    const MessageTimes times = timeSingleMessages();
    Figures::note("wolfSSL seals and signs", times.wolfsslSealing.count() * 1e3, "ms");
    Figures::note("wolfSSL verifies and opens", times.wolfsslOpening.count() * 1e3, "ms");
    Figures::note("Muster verifies and opens", times.opening.count() * 1e3, "ms");
    Figures::note("The same with nothing kept for the key set", times.leanOpening.count() * 1e3, "ms");
    figures.atLeast("Opening one message against wolfSSL", times.wolfsslOpening / times.opening, 3);
    if (parts.isEmpty() || parts.contains("exports")) {
        measureExports(figures, times.wolfsslSealing);
    }
    if (parts.isEmpty() || parts.contains("rotations")) {
        measureRotations(figures, times.wolfsslSealing);
    }
    if (parts.isEmpty() || parts.contains("imports")) {
        measureImports(figures);
    }
    if (parts.isEmpty() || parts.contains("window")) {
        measureWindow(figures);
    }
    if (parts.isEmpty() || parts.contains("consoles")) {
        measureConsoles(figures);
    }
    if (parts.isEmpty() || parts.contains("years")) {
        measureOldSite(figures);
    }
    return figures.printVerdicts();
}

} // namespace
} // namespace muster::bench

int main(int count, char** arguments)
{
    qputenv("QT_QPA_PLATFORM", "offscreen");
    const QApplication application(count, arguments);
    const QStringList parts = QCoreApplication::arguments().sliced(1);
    try {
        if (parts.size() == 3 && parts[0] == "clients") {
            muster::bench::runClients(parts[1], parts[2]);
            return 0;
        }
        if (!QSet<QString>{"opening", "exports", "rotations", "imports", "window", "consoles", "years"}.contains(
                {parts.begin(), parts.end()})) {
            std::cerr << "Usage: ./run bench [opening] [exports] [rotations] [imports] [window] [consoles] [years]\n";
            return 2;
        }
        return muster::bench::measure(parts) ? 0 : 1;
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
